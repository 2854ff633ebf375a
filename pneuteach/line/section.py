"""What the tables of a line file share: they are frozen, forgive letter case, and explain their errors."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from pneuteach.errors import InputError, UnitError, unknown_name
from pneuteach.line.values import plain_key

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)

_MOST_FAULTS = 8
_WRONG_TYPE = {
    "bool_parsing": "Write true or false.",
    "bool_type": "Write true or false.",
    "string_type": "Write it as text, in quotes.",
    "tuple_type": "Write it as a list, in square brackets.",
}


class _ExplainsErrors(ModelMetaclass):
    """Calling a class raises InputError. An `__init__` would not do: pydantic would run it for nested tables too."""

    def __call__(cls, *args: object, **values: object) -> object:
        try:
            return super().__call__(*args, **values)
        except ValidationError as error:
            raise explain(error) from None


class Section(BaseModel, metaclass=_ExplainsErrors):
    """A table of keys and values."""

    model_config = ConfigDict(frozen=True, defer_build=True, validate_default=True, coerce_numbers_to_str=True)

    # What to say when a key is missing, by key.
    needs: ClassVar[dict[str, str]] = {}

    @classmethod
    def field_name(cls, key: object) -> str:
        """The field that a typed key stands for."""
        name = plain_key(key)
        if name not in cls.model_fields:
            raise InputError(cls._unknown_key(str(key), name))
        return name

    @classmethod
    def _unknown_key(cls, key: str, name: str) -> str:
        return unknown_name(key, cls._sharing_words(name) or cls.model_fields, "key")

    @classmethod
    def _sharing_words(cls, name: str) -> list[str]:
        """The fields that are `name` with words added or left out, as particle_density is to density."""
        return [field for field in cls.model_fields if f"_{name}_" in f"_{field}_" or f"_{field}_" in f"_{name}_"]

    @model_validator(mode="before")
    @classmethod
    def _read_keys(cls, given: object) -> Self | dict[str, object]:
        if isinstance(given, cls):
            return given
        if not isinstance(given, Mapping):
            raise InputError(f"This must be a table, with keys from: {', '.join(cls.model_fields)}.")
        values = {}
        for key, value in given.items():
            name = cls.field_name(key)
            if name in values:
                raise InputError(f"{name} is given twice. Remove one.")
            values[name] = value
        values = {name: value for name, value in values.items() if value is not None}
        for name, mend in cls.needs.items():
            if name not in values:
                raise InputError(f"{name} is missing. Add {mend}.")
        return values

    def given(self) -> dict[str, Any]:
        """The values that were given, without the defaults."""
        return {name: getattr(self, name) for name in type(self).model_fields if name in self.model_fields_set}

    def _exactly_one(self, *names: str) -> Self:
        given = [name for name in names if getattr(self, name) is not None]
        if len(given) == 1:
            return self
        mend = f"Give exactly one of {', '.join(names)}."
        if given:
            raise InputError(f"{' and '.join(given)} are given together. {mend}")
        raise InputError(f"The amount of gas is missing. {mend}")


def table_name(field: str) -> str:
    """How a table is spelt in the file."""
    return field.replace("_", "-")


def _place(location: tuple[int | str, ...]) -> str:
    match location:
        case ("route", int(index), kind, *keys):
            return ", ".join([f"route item {index + 1} ({kind})", *map(str, keys)])
        case (*keys, int(index)):
            return f"{'.'.join(map(str, keys))} item {index + 1}"
        case (str(table), *keys) if keys or table in ("momentum_balance", "zenz_othmer", "air_lift"):
            return ".".join([table_name(table), *map(str, keys)])
    return ".".join(map(str, location))


def explain(error: ValidationError, source: str = "") -> InputError:
    """pydantic's `error` as one of ours, with a line for each fault that names the `source`, the field and the mend."""
    lines, causes = [], []
    for fault in error.errors():
        cause = fault.get("ctx", {}).get("error")
        message = str(cause or _WRONG_TYPE.get(fault["type"], f"{fault['msg']}."))
        causes.append(cause)
        lines.append(": ".join(filter(None, [source, _place(fault["loc"]), message])))
    if len(lines) > _MOST_FAULTS:
        lines[_MOST_FAULTS:] = [f"There are {len(lines) - _MOST_FAULTS} more faults after these."]
    if all(isinstance(cause, UnitError) for cause in causes):
        return UnitError("\n".join(lines))
    return InputError("\n".join(lines))
