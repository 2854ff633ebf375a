"""A conveying line."""

import os
from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationError, model_validator

from pneuteach.errors import InputError, NotCovered, unknown_name
from pneuteach.files import read_text
from pneuteach.files.decimals import decimal_marks, sole_mark
from pneuteach.line import tables, toml_text
from pneuteach.line.fingerprint import fingerprint
from pneuteach.line.parts import Part, Pipe, RouteItem
from pneuteach.line.section import Section, explain, table_name
from pneuteach.line.values import choose, one_of, plain_key, plain_word
from pneuteach.units import Quantity, as_text, magnitude_in

SIZE_LIMIT = 1_000_000
_EXAMPLES = ("hdpe", "sand", "pellets-vacuum", "fly-ash-lift")
_A_ROUTE = 'route = [{ kind = "horizontal", length = "10 m" }]'


def _table() -> Any:
    return Field(default_factory=dict)


class Line(Section):
    """A route in flow order, with its gas, solids and pipe. It cannot be changed: `with_changes` makes another.

    >>> line = Line.example("hdpe")
    >>> line.length, line.with_changes({"solids.rate": "20000 lb/h"}).solids.rate
    (475 ft, 20000 lb/h)
    """

    version: Literal[1] = 1
    title: str = "Conveying line"
    method: Annotated[str, AfterValidator(plain_word)] = "segments"
    system: Annotated[Literal["pressure", "vacuum"], one_of("pressure", "vacuum")] = "pressure"
    units: Annotated[Literal["SI", "US"], one_of("SI", "US")] = "SI"
    route: tuple[RouteItem, ...] = ()
    gas: tables.Gas = _table()
    solids: tables.Solids = _table()
    pipe: tables.Pipework = _table()
    blower: tables.Blower = _table()
    design: tables.Design = _table()
    segments: tables.Segments = _table()
    momentum_balance: tables.MomentumBalance = _table()
    zenz_othmer: tables.ZenzOthmer = _table()
    air_lift: tables.AirLift = _table()

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """The line in the line file at `path`. An InputError names each fault in the file, and its mend.

        >>> path = getfixture("tmp_path") / "sand.toml"
        >>> _ = path.write_text(Line.example("sand").to_toml(), encoding="utf-8")
        >>> Line.load(path).solids.rate
        900 kg/h
        """
        return cls.from_toml(read_text(path, limit=SIZE_LIMIT), source=str(path))

    @classmethod
    def from_toml(cls, text: str, *, source: str = "") -> Self:
        """The line that the `text` of a line file describes. Errors name the `source`.

        >>> Line.from_toml('''
        ...     route = [{ kind = "horizontal", length = "30 m" }]
        ...     gas.pickup_velocity = "20 m/s"
        ...     solids.rate = "900 kg/h"
        ...     pipe.diameter = "78 mm"
        ... ''').length
        30 m
        """
        values = toml_text.parse(text, source)
        if not values:
            raise InputError(f"{source or 'The text'} is empty. A line needs a route, [gas], [solids] and [pipe].")
        version = next((value for key, value in values.items() if key.lower() == "version"), 1)
        if str(version) not in ("1", "1.0"):
            raise InputError(
                f"{source or 'The text'} has version = {version!r}, but this pneuteach reads version 1. "
                "Update pneuteach, or remove the key if it was meant as your own revision number."
            )
        values = {key: value for key, value in values.items() if key.lower() != "version"}
        return cls._checked(values, source, sole_mark(decimal_marks(toml_text.texts_in(values))))

    @classmethod
    def example(cls, name: str) -> Self:
        """The line from the lessons with this `name`: "hdpe", "sand", "pellets-vacuum" or "fly-ash-lift".

        >>> Line.example("pellets-vacuum").system
        'vacuum'
        """
        file = files(__package__) / "examples" / f"{choose(name, _EXAMPLES, 'example line')}.toml"
        return cls.from_toml(file.read_text(encoding="utf-8"), source=file.name)

    def to_toml(self) -> str:
        """The text of a line file that reads back as this line.

        >>> 'rate = "900 kg/h"' in Line.example("sand").to_toml()
        True
        """
        top = {name: getattr(self, name) for name in ("version", "title", "method", "system", "units")}
        return toml_text.write(top | self.given())

    def with_changes(self, changes: Mapping[str, object]) -> Self:
        """Another line, with keys such as "solids.rate" or "route.0.length" set to text or quantities.

        None removes a key or a part. Setting one amount of gas removes the others. Parts count from 0.

        >>> Line.example("sand").with_changes({"route.0.length": "50 m"}).route[0].length
        50 m
        """
        values = self.given()
        for path, value in changes.items():
            _change(values, path, value)
        values["route"] = [part for part in values["route"] if part is not None]
        return self._checked(values)

    def require(self, key: str, method: str) -> Any:
        """The value of an optional `key`. If the line lacks it, NotCovered says that `method` needs it.

        >>> Line.example("hdpe").require("solids.particle_diameter", "segments")
        4 mm
        """
        table, _, name = key.partition(".")
        table = self.field_name(table)
        section = getattr(self, table)
        name = section.field_name(name)
        value = getattr(section, name)
        if value is None:
            raise NotCovered(
                f"The {method} method needs {table_name(table)}.{name}, which this line does not give. "
                f"Add {name} under [{table_name(table)}]."
            )
        return value

    @property
    def fingerprint(self) -> str:
        """Twelve hex digits that change with the method or any physical value, but not with labels or spelling.

        >>> line = Line.example("sand")
        >>> line.with_changes({"title": "Line 2"}).fingerprint == line.fingerprint
        True
        """
        return fingerprint(self)

    @property
    def length(self) -> Quantity:
        """The length of all straight pipe.

        >>> Line.example("sand").length
        40 m
        """
        first, *others = (part.length for part in self.route if isinstance(part, Pipe))
        return sum(others, first * 1)  # a copy, so that the caller cannot change a lone part's length

    @property
    def rise(self) -> Quantity:
        """The height that the straight pipe gains.

        >>> Line.example("sand").rise
        10 m
        """
        first, *others = (part.rise for part in self.route if isinstance(part, Pipe))
        return sum(others, first)

    @property
    def diameters(self) -> tuple[Quantity, ...]:
        """The inside diameter at each part of the route.

        >>> Line.example("sand").with_changes({"route.1.diameter": "90 mm"}).diameters[:3]
        (78 mm, 90 mm, 90 mm)
        """
        diameter, found = self.pipe.diameter, []
        for part in self.route:
            if part.diameter is not None:
                diameter = part.diameter
            found.append(diameter)
        return tuple(found)

    def __reduce__(self) -> tuple[Callable[[str], Self], tuple[str]]:
        # pint would unpickle the quantities into its application registry.
        return type(self).from_toml, (self.to_toml(),)

    @classmethod
    def _checked(cls, values: Mapping[str, object], source: str = "", mark: str | None = None) -> Self:
        try:
            return cls.model_validate(values, context={"decimal_mark": mark})
        except ValidationError as error:
            raise explain(error, source) from None

    @classmethod
    def _unknown_key(cls, key: str, name: str) -> str:
        known = map(table_name, cls.model_fields)
        return tables.belongs_elsewhere(key, name) or unknown_name(key, known, "key or table")

    @model_validator(mode="after")
    def _check_as_a_whole(self) -> Self:
        if not any(isinstance(part, Pipe) for part in self.route):
            fault = "has no straight pipe" if self.route else "is empty or missing"
            raise InputError(f"route {fault}. List its parts in flow order, as in {_A_ROUTE}.")
        bore = min(self.diameters, key=lambda diameter: magnitude_in(diameter, "m"))
        for key, size in (
            ("solids.particle_diameter", self.solids.particle_diameter),
            ("pipe.roughness", self.pipe.roughness),
        ):
            if size is not None and magnitude_in(size, "m") >= magnitude_in(bore, "m"):
                raise InputError(
                    f"{key}: {as_text(size)} is not less than the pipe's diameter, {as_text(bore)}. Check both units."
                )
        solid, gas = self.solids.particle_density, self.gas.density
        if solid is not None and gas is not None and solid <= gas:
            raise InputError(
                f"solids.particle_density: {as_text(solid)} is not more than the gas's density, {as_text(gas)}. "
                "Check both units."
            )
        return self


def _change(values: dict[str, Any], path: str, value: object) -> None:
    """Set one dotted key. Only the table that holds it is opened, so the others are not checked again."""
    first, *rest = path.split(".")
    name = Line.field_name(first)
    match name, rest:
        case "route", [] if not isinstance(value, list | tuple):
            raise InputError("route: Give a list of parts, in flow order.")
        case _, []:
            values[name] = value
        case _, [key] if name in tables.TABLES:
            values[name] = _with_key(values.get(name), key, value)
        case "route", [number, *keys] if len(keys) <= 1:
            route = list(values[name])
            index = _part_index(number, len(route), path)
            if keys:
                value = _with_key(route[index], keys[0], value)
            route[index] = value
            values[name] = route
        case _:
            raise InputError(f'{path} is not a key of a line. Write one such as "solids.rate" or "route.0.length".')


def _part_index(number: str, count: int, path: str) -> int:
    if number.removeprefix("-").isdecimal() and -count <= int(number) < count:
        return int(number)
    raise InputError(f"{path}: The parts of this route are numbered from 0 to {count - 1}.")


def _with_key(table: Section | Mapping[str, object] | None, key: str, value: object) -> dict[str, object]:
    given = table.given() if isinstance(table, Section) else dict(table or {})
    if isinstance(table, Part):
        given["kind"] = table.kind
    key = plain_key(key)
    if key in tables.GAS_AMOUNTS and value is not None:
        given = {name: kept for name, kept in given.items() if name not in tables.GAS_AMOUNTS}
    return given | {key: value}
