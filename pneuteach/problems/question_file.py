"""The TOML file that holds a problem's wording. docs/extending.md describes each key."""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from pneuteach.errors import InputError, unknown_name
from pneuteach.line.values import plain_key

Item = TypeVar("Item")

# What TOML makes of \beta, \frac, \rho, \times and \nu between double quotes.
_EATEN_BACKSLASH = re.compile(r"[\b\f\r\t][a-z]|\nu(?![a-z])")
_SINGLE_QUOTES = "Write LaTeX between single quotes, where a backslash stays as it is."


def _as_list(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    return [value]


def _as_number(value: Any) -> Any:
    """It may have a decimal comma, or be a percentage."""
    if isinstance(value, bool):
        raise InputError("Give a number.")
    if isinstance(value, str) and (typed := re.fullmatch(r"\s*(\d*[.,]?\d+)\s*(%?)\s*", value)):
        return float(typed[1].replace(",", ".")) / (100 if typed[2] else 1)
    return value


OneOrMore = Annotated[list[Item], BeforeValidator(_as_list)]
Name = Annotated[str, AfterValidator(lambda name: unicodedata.normalize("NFKC", name).strip())]  # µ is μ in a formula
Marks = Annotated[float, BeforeValidator(_as_number), Field(ge=0, le=1000)]

_IN_PLAIN_WORDS = {
    "missing": "This key is missing.",
    "string_type": "Write it as text, in quotes.",
    "list_type": "Write it as a list, in square brackets.",
    "dict_type": "Write it as a table: { key = value }.",
    "model_type": "Write it as a table: { key = value }.",
    "float_parsing": "Give a number.",
    "bool_parsing": "Write true or false.",
}


class Table(BaseModel):
    """A table of the file. Its keys may have any letter case."""

    model_config = ConfigDict(frozen=True, defer_build=True, coerce_numbers_to_str=True, allow_inf_nan=False)

    @classmethod
    def known_keys(cls) -> list[str]:
        """The keys that it may have."""
        return [field.alias or name for name, field in cls.model_fields.items()]

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        if strays := [key for key in table if plain_key(key) not in cls.known_keys()]:
            raise InputError(unknown_name(strays[0], cls.known_keys(), "key"))
        if len(set(map(plain_key, table))) < len(table):
            raise InputError("A key is given twice, in different letter case. Remove one.")
        return {plain_key(key): value for key, value in table.items()}

    @field_validator("*")
    @classmethod
    def _check_maths(cls, value: Any) -> Any:
        for text in _as_list(value):
            if isinstance(text, str) and any(map(_EATEN_BACKSLASH.search, text.split("$")[1::2])):
                raise InputError(_SINGLE_QUOTES)
        return value


class FixedValue(Table):
    """A quantity, where a formula could stand."""

    value: str


class SlipText(Table):
    """A mistake in a formula. It is a wrong `formula`, another `equation`, or the right one with a part `replace`d.

    A list gives several ways to make it. Without `advice`, it has that of the file's first mistake of this name.
    """

    name: str
    advice: str = ""
    formula: OneOrMore[str] = []
    equation: OneOrMore[str] = []
    replace: OneOrMore[dict[str, str]] = []


class MistakeText(SlipText):
    """A mistake in a step.

    It may also give the step other inputs (`with`), `scale` its inputs, multiply its result (`times`), be a `value`
    copied from somewhere, or be worked out by `code`.
    """

    steps: list[str] = []
    inputs: dict[str, float | str | FixedValue] = Field({}, alias="with")
    scale: dict[str, float] = {}
    times: OneOrMore[str] = []
    value: str = ""
    code: OneOrMore[str] = []
    rare: bool = False
    default_numbers_only: bool = False


class BlankText(Table):
    """What every kind of blank can have."""

    name: Name
    question: str = ""
    marks: Marks | None = None
    hints: OneOrMore[str] = Field([], alias="hint")
    working: str = ""
    on_paper: str = ""


class StepText(BlankText):
    """The words for a step of the calculation. It is a blank if `ask` lists it."""

    tolerance: Annotated[float, BeforeValidator(_as_number)] | None = None
    mistakes: OneOrMore[MistakeText] = []

    @field_validator("tolerance")
    @classmethod
    def _check_tolerance(cls, tolerance: float) -> float:
        if not 0 < tolerance < 1:
            raise InputError('A tolerance is a fraction between 0 and 1. For two per cent, write 0.02 or "2 %".')
        return tolerance


class OptionText(Table):
    """One option of a choice."""

    text: str
    why: str
    synonyms: OneOrMore[str] = []


class ChoiceText(BlankText):
    """Without an `answer`, the step of this name gives it. A design verdict needs no `options`."""

    answer: str | None = None
    options: dict[str, OptionText] = {}


class FormulaText(BlankText):
    """The right answer is `formula`, or that of an `equation` or of a `step`, with any parts that `replace` names."""

    unknown: Name = ""
    in_terms_of: OneOrMore[Name] = []
    formula: str = ""
    equation: str = ""
    step: str = ""
    replace: dict[str, str] = {}
    definitions: dict[str, str] = {}
    ranges: dict[str, tuple[float, float]] = {}
    aliases: dict[str, str] = {}
    refusals: dict[str, str] = {}
    mistakes: list[SlipText] = []


class DesignText(BlankText):
    """A value to choose, which code judges. `after` names the choice that must be settled first."""

    after: str | None = None


class WrittenText(BlankText):
    """A question to answer in words. Its `working` is the model answer."""


class QuestionFile(Table):
    """`ask` lists the blanks in order, by themselves or under headings. Aliases and refusals are for every formula."""

    name: str
    title: str
    statement: str = ""
    on_paper: str = ""
    minutes: int | None = Field(default=None, gt=0)
    needs: OneOrMore[str] = []
    ask: list[str] | dict[str, list[str]]
    marks: dict[Name, Marks] = {}
    example: dict[str, str] = {}
    aliases: dict[str, str] = {}
    refusals: dict[str, str] = {}
    step: list[StepText] = []
    choice: list[ChoiceText] = []
    formula: list[FormulaText] = []
    design: list[DesignText] = []
    written: list[WrittenText] = []
    mistake: list[MistakeText] = []

    @property
    def by_heading(self) -> dict[str, list[str]]:
        """`ask` as a table. A plain list stands under no heading."""
        return self.ask if isinstance(self.ask, dict) else {"": self.ask}


def read_question_file(path: Path) -> QuestionFile:
    """The file at `path`, or an InputError that names it and each key that is at fault."""
    try:
        content = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        return QuestionFile.model_validate(content)
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        mend = f" {_SINGLE_QUOTES}" if "\\" in str(error) else ""
        raise InputError(f"{path}: {error}.{mend}") from None
    except ValidationError as error:
        raise InputError(f"{path}: {'; '.join(faults_in(error, content))}") from None


def faults_in(error: ValidationError, content: Any) -> list[str]:
    """Each fault that pydantic found in `content`, after its place."""
    messages = {fault["loc"]: _IN_PLAIN_WORDS.get(fault["type"], fault["msg"]) for fault in error.errors()}
    return [_fault_at(location, message, content) for location, message in messages.items()]


def _fault_at(location: tuple[int | str, ...], message: str, content: Any) -> str:
    """pydantic's message, after its place in the file. A table in a list is known by its name, not its number."""
    places = []
    for key in location:
        try:
            content = content[key]
        except (LookupError, TypeError):
            content = None
        if isinstance(key, str):
            places += [] if "[" in key else [key]  # pydantic names the types of a union too
        elif isinstance(content, dict):
            places.append(repr(content.get("name", key + 1)))
    return ": ".join(filter(None, (" ".join(places), message.removeprefix("Value error, "))))
