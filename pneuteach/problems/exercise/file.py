"""The keys of an exercise file, which adds to those of a question file. docs/exercises.md describes each."""

import re
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field, ValidationError, field_validator, model_validator

from pneuteach.errors import InputError, unknown_name
from pneuteach.line import toml_text
from pneuteach.line.values import one_of, plain_key
from pneuteach.problems.faults import Faults
from pneuteach.problems.question_file import (
    ChoiceText,
    FormulaText,
    Name,
    OneOrMore,
    OptionText,
    QuestionFile,
    StepText,
    Table,
    WrittenText,
    faults_in,
)

VERSION = 1
MOST_CHARACTERS, LONGEST_LINE = 100_000, 5_000
MOST_OF_A_KIND = 100  # givens, steps or questions

# A line file has none of these at the start of a line, and has a route.
_OWN_KEY = re.compile(r"(?im)^\W*(given|step|choice|formula|written|based.on|statement|ask)s?[\"' ]*[]=.]")
_ROUTE = re.compile(r"(?im)^\W*route[\"' ]*[]=]")
_HEADING = re.compile(r"(?im)^\s*\[\[\s*(step|choice|formula|written)\s*]]")

Model = TypeVar("Model", bound=Table)


def _as_text(value: Any) -> Any:
    if isinstance(value, bool | list | dict):
        raise InputError('Give one value, such as "100 mm" or 0.65.')
    return value


Value = Annotated[str, BeforeValidator(_as_text)]


class Described(Table):
    """What an author may say about a given, a step or a symbol."""

    meaning: str = ""
    symbol: str = ""
    role: str = ""


class Span(Table):
    """Evenly spaced values."""

    first: Value = Field(alias="from")
    last: Value = Field(alias="to")
    step: Value


class GivenText(Described):
    """A given. One that varies `with` another takes the value at the same place in its own list."""

    value: Value
    vary: list[Value] = []
    span: Span | None = Field(default=None, alias="vary_range")
    leader: Name = Field(default="", alias="vary_with")

    @model_validator(mode="before")
    @classmethod
    def _from_a_value_alone(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else {"value": given}


class SymbolText(Described):
    """A symbol with no value, for formula questions."""

    unit: str = ""


class OwnStep(StepText, Described):
    """A step from a `formula` or an `equation`. With neither, it rewords a step of the problem it is based on."""

    formula: str = ""
    equation: str = ""
    inputs: dict[str, Name] = Field({}, alias="with")
    unit: str | None = None
    fit_units: dict[Name, str] = {}


class OwnOption(OptionText):
    """`when` is the comparison that makes this option the right one."""

    why: str = ""
    when: str = ""

    @model_validator(mode="before")
    @classmethod
    def _from_a_text_alone(cls, option: Any) -> Any:
        return option if isinstance(option, dict) else {"text": option}


class OwnChoice(ChoiceText):
    """Its options may be a plain list of words."""

    options: dict[str, OwnOption] = {}  # type: ignore[assignment]

    @field_validator("options", mode="before")
    @classmethod
    def _from_a_list(cls, options: Any) -> Any:
        if isinstance(options, list):
            return {str(option): option for option in options}
        return options


class ExerciseFile(QuestionFile):
    """The whole file."""

    name: str = ""
    title: str = ""
    based_on: str = ""
    vary_others: bool = True
    units: Annotated[Literal["SI", "US"], one_of("SI", "US")] | None = None
    show_formulas: bool = True
    picture: str = ""
    picture_alt: str = ""
    ask: OneOrMore[Name] | dict[str, list[Name]] = []
    given: dict[Name, GivenText] = {}
    symbol: dict[Name, SymbolText] = {}
    step: list[OwnStep] = []  # type: ignore[assignment]
    choice: list[OwnChoice] = []  # type: ignore[assignment]


_LISTS: dict[str, type[Table]] = {"step": OwnStep, "choice": OwnChoice, "formula": FormulaText, "written": WrittenText}
_BY_NAME: dict[str, type[Table]] = {"given": GivenText, "symbol": SymbolText}
_TOP_KEYS = [key for key in ExerciseFile.known_keys() if key != "design"]  # a design needs code
_BELONGS_ABOVE = "{} belongs at the top of the file, above the first [table]."


def is_exercise(text: str) -> bool:
    """Whether `text` has the keys of an exercise file, and not those of a line file. It need not be valid TOML."""
    starts = [line.lstrip()[:40] for line in text.splitlines() if not line.lstrip().startswith("#")]
    return any(map(_OWN_KEY.match, starts)) and not any(map(_ROUTE.match, starts))


def tables_in(text: str) -> tuple[dict[str, Any], list[str]]:
    """The parsed `text`, and the kind of each [[step]] or question in the order of the file, which TOML forgets."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"It is longer than the limit of {MOST_CHARACTERS:,} characters. Split it into exercises.")
    for number, line in enumerate(text.splitlines(), 1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"line {number} is longer than the limit of {LONGEST_LINE:,} characters. Break it up.")
    tables = toml_text.parse(toml_text.with_latex_kept(text), "")
    return tables, [kind.lower() for line in text.splitlines() for kind in _HEADING.findall(line)]


def checked_file(tables: dict[str, Any], faults: Faults) -> ExerciseFile:
    """The file without the parts that are at fault, each of which is noted in `faults`."""
    top = {plain_key(key): value for key, value in tables.items()}
    if len(top) < len(tables):
        faults.add("", "A key or table is given twice, in different letter case. Remove one.")
    if (version := str(top.pop("version", VERSION))) not in ("1", "1.0"):
        raise InputError(
            f"It has version = {version:.20}, but this pneuteach reads version {VERSION}. "
            "Update pneuteach, or remove the key if it was meant as your own revision number."
        )
    sound: dict[str, Any] = {}
    for key, value in top.items():
        if key not in _TOP_KEYS:
            faults.add("", unknown_name(key, _TOP_KEYS, "key"))
        elif key in (*_LISTS, *_BY_NAME) and isinstance(value, list | dict) and len(value) > MOST_OF_A_KIND:
            raise InputError(f"It has {len(value)} of [{key}], and the limit is {MOST_OF_A_KIND}.")
        elif key in _LISTS and isinstance(value, dict):
            faults.add(key, f"Start each with [[{key}]], in double brackets, and give it a name.")
        elif key in _LISTS and isinstance(value, list):
            sound[key] = _sound_items(key, value, faults)
        elif key in _BY_NAME and isinstance(value, dict):
            items = {name: _checked(_BY_NAME[key], item, key, name, faults) for name, item in value.items()}
            sound[key] = {name: item for name, item in items.items() if item}
        elif _checked(ExerciseFile, {key: value}, "", "", faults):
            sound[key] = value
    return ExerciseFile.model_validate(sound)


def _sound_items(kind: str, items: list[Any], faults: Faults) -> list[Table]:
    found = []
    for number, item in enumerate(items, 1):
        name = item.get("name") if isinstance(item, dict) else None
        if checked := _checked(_LISTS[kind], item, kind, str(name or f"number {number}"), faults):
            found.append(checked)
    return found


def _checked(model: type[Model], table: Any, kind: str, name: str, faults: Faults) -> Model | None:
    """A misspelt key is noted and passed over, so that the rest of its table is still checked."""
    with faults.at(kind, name):
        if isinstance(table, dict):
            strays = [key for key in table if plain_key(key) not in model.known_keys()]
            for key in strays:
                is_astray = plain_key(key) in _TOP_KEYS and plain_key(key) not in _LISTS
                fault = _BELONGS_ABOVE.format(key) if is_astray else unknown_name(key, model.known_keys(), "key")
                faults.add(f"{kind} {name}", fault)
            table = {key: value for key, value in table.items() if key not in strays}
        elif kind == "given" and name in _TOP_KEYS and not re.match(r"\W*\d", str(table)):
            raise InputError(_BELONGS_ABOVE.format(name))
        try:
            return model.model_validate(table)
        except ValidationError as error:
            raise InputError("\n".join(faults_in(error, table))) from None
    return None
