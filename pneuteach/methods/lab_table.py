"""Columns of measurements from a lab's table: CSV or xlsx, with the units in the header."""

import os
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from pneuteach.errors import InputError, UnitError
from pneuteach.files import Row, Table, read_table
from pneuteach.physics.notation import Q_std
from pneuteach.units import (
    Quantity,
    describe_dimension,
    gauge_reading,
    is_standard_flow,
    magnitude_in,
    readings,
    unit_in_header,
)
from pneuteach.variable import Variable

_SUMMARY = re.compile(r"(totals?|sum|mean|average|avg|median|min(imum)?|max(imum)?|std\.? ?dev|sd)[.:]?", re.IGNORECASE)
_ABSOLUTE = re.compile(r"(psia|bara|paa|\ba|abs|absolute)\W*$", re.IGNORECASE)
_OWN_UNIT = re.compile(r"[-+−]?[\d.,]+([eE][-+]?\d+)?\s*(?P<unit>(?![eE][-+]?\d)[^\d\s.,].*)")


@dataclass(frozen=True)
class Column:
    """One thing to look for under any of `headings`, in any letter case.

    Where it can be measured in several ways, such as by mass or by volume, the unit picks one of `variables`.
    """

    headings: Sequence[str]
    variables: Sequence[Variable]
    _: KW_ONLY
    required: bool = True


@dataclass(frozen=True, eq=False)
class Measurements:
    """`values` has an array in SI under the name of each variable found. `rows` are the rows' numbers in the file."""

    source: str
    rows: tuple[int, ...]
    values: dict[str, np.ndarray]


def read_measurements(
    path: str | os.PathLike[str],
    columns: Sequence[Column],
    *,
    ambient: Quantity | None = None,
    data: bytes | None = None,
) -> Measurements:
    """Read these columns, from `data` if that is given. Other columns, and rows of totals or means, are passed over.

    An absolute pressure must say whether it is one, as in bar(a), or counts from `ambient`, as in bar(g).

    >>> from pneuteach.physics.notation import V, dP
    >>> columns = [Column(["velocity", "V"], [V]), Column(["pressure drop", "dp"], [dP])]
    >>> table = read_measurements("riser.csv", columns, data=b"V (m/s);dp (mbar)\\n12,5;30\\n15;42\\n")
    >>> table.values["V"].tolist(), table.values["dP"].tolist()
    ([12.5, 15.0], [3000.0, 4200.0])
    """
    table = read_table(path, expect=[heading for column in columns for heading in column.headings], data=data)
    found = [
        (column, index)
        for column in columns
        if (index := (table.require if column.required else table.column)(*column.headings)) is not None
    ]
    rows = [
        row
        for row in table.rows
        if any(row[index] for _, index in found) and not _SUMMARY.fullmatch(row[0]) and not row[0].startswith("#")
    ]
    if not rows:
        raise InputError(f"{table.source} has no measurements under its header. Add a row for each run.")
    values = {}
    for column, index in found:
        variable, numbers = _read_column(table, rows, index, column.variables, ambient)
        values[variable.name] = np.array(numbers)
    return Measurements(table.source, tuple(row.number for row in rows), values)


def _read_column(
    table: Table, rows: Sequence[Row], index: int, variables: Sequence[Variable], ambient: Quantity | None
) -> tuple[Variable, list[float]]:
    name, header_unit = unit_in_header(table.header[index])
    numbers = []
    for row in rows:
        text = table.measurement(row, index)
        if own := _OWN_UNIT.fullmatch(text):
            unit, place = own["unit"], table.where(row, index)
        else:
            unit, place = header_unit or "", f"{table.source}, column '{table.header[index]}'"
            text = f"{table.number(row, index):.15e} {unit}"
        try:
            variable, number = _read_cell(text, unit, name, variables, ambient)
        except InputError as error:
            raise type(error)(f"{place}: {error}") from None
        if not variable.allows(number):
            raise InputError(
                f"{table.where(row, index)}: The {variable.meaning} must be {variable.domain}, but the cell has "
                f"{row[index]:.40}. Mend it, or remove the row."
            )
        variables = [variable]  # the rest of the column must measure the same thing
        numbers.append(number)
    return variables[0], numbers


def _read_cell(
    text: str, unit: str, name: str, variables: Sequence[Variable], ambient: Quantity | None
) -> tuple[Variable, float]:
    usual = variables[0]
    example = f"'{name} ({usual.unit} abs)'" if usual.is_absolute_pressure else f"'{name} ({usual.unit})'"
    if not unit and usual.unit:
        raise UnitError(f"There is no unit. Put one in the heading, as in {example}.")
    value, *others = readings(text, ambient=ambient, difference=not usual.is_absolute_pressure)
    if others:
        raise UnitError(f"This can mean {value} or {others[0]}. Write it one of those ways.")
    for variable in variables:
        try:
            number = magnitude_in(value, variable.si)
        except UnitError:
            continue
        if variable is Q_std and not is_standard_flow(value):
            raise UnitError(f"Is {unit} a standard flow or an actual one? Give it in Nm3/h or SCFM, or as a mass rate.")
        if variable.is_absolute_pressure and gauge_reading(value) is None and not _ABSOLUTE.search(unit):
            raise UnitError(f"Is this pressure absolute or gauge? Write its unit as {unit} abs or {unit} gauge.")
        return variable, number
    wanted = " or ".join(describe_dimension(variable.si) for variable in variables)
    raise UnitError(f"This is {describe_dimension(value)}, but {wanted} is needed, as in {example}.")
