"""One reader for every table: rosters, answers, lab runs and grade exports."""

import math
import os
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from pneuteach.errors import InputError, ReadingWarning
from pneuteach.files import delimited, workbook
from pneuteach.files.decimals import NARROW, decimal_marks, sole_mark, with_decimal_point
from pneuteach.files.disk import read_bytes
from pneuteach.files.header import all_numbers, columns_named, count_filled, find_header, holds_units, names_found
from pneuteach.files.text import decode_exactly

MOST_ROWS = 100_000
MOST_COLUMNS = 2_000
MOST_CELLS = 2_000_000
_HEADER_WITHIN = 50  # rows that are not empty
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")

Cells = Mapping[tuple[int, int], object]


@dataclass(frozen=True)
class Row:
    """One trimmed text for each column. `number` is the row's number in a spreadsheet."""

    number: int
    cells: tuple[str, ...]

    def __getitem__(self, column: int) -> str:
        return self.cells[column]


@dataclass(frozen=True)
class Table:
    """A header and the rows under it that are not empty. `decimal_mark` is None if the numbers show none, or both."""

    source: str
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    decimal_mark: str | None
    _fill: Callable[[str, Cells], bytes] = field(repr=False, compare=False)

    def column(self, *names: str) -> int | None:
        """The index of the first of `names` that heads a column, in any letter case, with or without a unit."""
        for name in names:
            found = columns_named(name, self.header)
            if len(found) > 1:
                raise InputError(
                    f"{self.source}: columns {' and '.join(str(index + 1) for index in found)} are each headed "
                    f"'{name}'. Remove or rename all but one."
                )
            if found:
                return found[0]
        return None

    def require(self, *names: str) -> int:
        """The index that `column` gives for `names`. It raises InputError if there is no such column."""
        index = self.column(*names)
        if index is None:
            raise InputError(
                f"{self.source} has no column headed '{names[0]}'. Its header reads: "
                f"{', '.join(filter(None, self.header)):.200}. Add that column, or rename the one that holds it."
            )
        return index

    def where(self, row: Row, column: int) -> str:
        """A cell's place, to start a message with."""
        return f"{self.source}, row {row.number}, column '{self.header[column] or column + 1}'"

    def measurement(self, row: Row, column: int) -> str:
        """A cell that holds a number and perhaps a unit, with a decimal point. One that stays in doubt is unchanged."""
        mark = self.decimal_mark
        if mark is None and re.search(r"\d\.\d{3}(?!\d)", row[column]):  # each row may have had its own typist
            mark = sole_mark(_typed_marks([row]))
        with suppress(InputError):
            return _with_point(row[column], mark)
        return row[column]

    def number(self, row: Row, column: int) -> float:
        """The number in a cell that must hold one, and nothing else."""
        try:
            text = _with_point(row[column], self.decimal_mark).replace("−", "-")
        except InputError as doubt:
            raise InputError(f"{self.where(row, column)}: {doubt}") from None
        if _PLAIN_NUMBER.fullmatch(text) and math.isfinite(float(text)):
            return float(text)
        fault = f"{row[column]!r:.60} is not a number" if text else "The cell is empty"
        raise InputError(f"{self.where(row, column)}: {fault}. Write a number, and put any unit in the header.")

    def filled(self, cells: Cells) -> bytes:
        """The same file with a new number or text at each (row number, column index), and all else as it was."""
        return self._fill(self.decimal_mark or ".", cells)


def _with_point(text: str, mark: str | None) -> str:
    if isinstance(text, workbook.StoredNumber):
        mark = "."
    return with_decimal_point(text, mark)


def _typed_marks(rows: Iterable[Row]) -> set[str]:
    """The decimal marks that people typed. A workbook's own numbers say nothing about those."""
    return decimal_marks(cell for row in rows for cell in row.cells if not isinstance(cell, workbook.StoredNumber))


def read_table(path: str | os.PathLike[str], *, expect: Iterable[str] = (), data: bytes | None = None) -> Table:
    """Read a CSV, TSV or xlsx table, from `data` if that is given. Its content decides which, not its name.

    `expect` names columns that the table may have. They pick the header from among titles, and the sheet of a workbook.

    >>> table = read_table("runs.csv", data=b"Rig 2\\n\\nRun;dP (bar)\\n1;0,45\\n")
    >>> table.header, table.rows[0].number, table.number(table.rows[0], table.require("dp"))
    (('Run', 'dP (bar)'), 4, 0.45)
    """
    if data is None:
        data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, str(path), tuple(expect))
    return _read_delimited(data, str(path), tuple(expect))


def _read_workbook(data: bytes, source: str, expect: Sequence[str]) -> Table:
    sheets = {title: _tidy(rows, source) for title, rows in workbook.sheets(data, source).items()}

    def fit(title: str) -> tuple[int, bool, bool]:
        """How many expected names a sheet has, whether it looks like a table, and whether it holds anything."""
        rows = sheets[title]
        if not rows:
            return 0, False, False
        header = rows[_header_index(rows, expect)].cells
        return names_found(expect, header), len(rows) > 1 and count_filled(header) > 1, True

    title = max(sheets, key=fit, default="")
    for other, rows in sheets.items():
        if other == title or len(rows) < 2:
            continue
        enough_names = min(fit(title)[0], 2)
        if enough_names and fit(other)[0] >= enough_names:
            message = f"{source}: only the sheet '{title}' was read. If '{other}' counts too, move its rows there."
            warnings.warn(message, ReadingWarning, stacklevel=3)
    header, rows = _header_and_rows(sheets.get(title, []), source, expect)
    return _table(source, header, rows, _typed_marks(rows), lambda _, cells: workbook.fill(data, title, cells))


def _read_delimited(data: bytes, source: str, expect: Sequence[str]) -> Table:
    text, encoding = decode_exactly(data, source)
    delimiter = delimited.declared_delimiter(text) or _delimiter(text, source, expect)
    header, rows = _header_and_rows(_tidy(delimited.split(text, delimiter), source), source, expect)
    for row in rows:
        if any(row.cells[len(header) :]):
            raise InputError(
                f"{source}, row {row.number}: There are more cells than the header's {len(header)}. "
                f"Put quotes round any cell that holds a {delimiter!r}, or give every column a heading."
            )
    cells = [cell for row in rows for cell in row.cells]
    marks = decimal_marks(cells)
    if not marks and delimiter == ";" and _suggests_commas(cells):
        marks = {","}
    return _table(source, header, rows, marks, partial(_fill_text, text, encoding, delimiter))


def _suggests_commas(cells: list[str]) -> bool:
    """Whether there are numbers such as 1,729 and none such as 1.729. Between semicolons, those are decimals."""
    has_points = any(re.match(r"-?\d+\.\d{3}(?![\d.])", cell) for cell in cells)
    return not has_points and any(re.match(r"-?\d+,\d", cell) for cell in cells)


def _fill_text(text: str, encoding: str, delimiter: str, mark: str, cells: Cells) -> bytes:
    text = delimited.fill(text, delimiter, mark, cells)
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:  # the old code page lacks a letter of the new text
        return text.lstrip("\ufeff").encode("utf-8-sig", errors="replace")


def _delimiter(text: str, source: str, expect: Sequence[str]) -> str:
    """The delimiter that shows the most expected names, and then the most rows as wide as the header."""

    def fit(delimiter: str) -> tuple[int, int, int]:
        rows = _tidy(islice(delimited.split(text[:500_000], delimiter), 20 * _HEADER_WITHIN), source)[:_HEADER_WITHIN]
        if not rows:
            return len(expect) + 1, 0, 0  # nothing but delimiters
        header, *body = (row.cells for row in rows[_header_index(rows, expect) :])
        evenness = 0
        if len(header) > 1 and not all_numbers(header):
            widths = [len(row) for row in (header, *body)]
            evenness = widths.count(len(header)) + sum(1 < width <= len(header) for width in widths)
        return names_found(expect, header), evenness, len(header) == 1

    return max(delimited.DELIMITERS, key=fit)


def _trimmed(cell: str) -> str:
    if cell.isascii() and cell.isprintable() and cell == cell.strip():
        return cell  # a StoredNumber stays one
    return unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", cell).translate(_INVISIBLE)).replace("\xa0", " ").strip()


def _tidy(rows: Iterable[list[str]], source: str) -> list[Row]:
    kept: list[Row] = []
    count = 0
    for number, cells in enumerate(rows, 1):
        count += len(cells) or 1
        trimmed = tuple(map(_trimmed, cells))
        if any(trimmed):
            kept.append(Row(number, trimmed))
        if count > MOST_CELLS or len(kept) > MOST_ROWS or any(cells[MOST_COLUMNS:]):
            raise _too_large(source)
    return kept


def _too_large(source: str) -> InputError:
    return InputError(
        f"{source} is beyond the limit of {MOST_ROWS} rows, {MOST_COLUMNS} columns or {MOST_CELLS} cells. "
        "Check that it is the right file, or split it."
    )


def _header_index(rows: list[Row], expect: Sequence[str]) -> int:
    return find_header([row.cells for row in rows[:_HEADER_WITHIN]], expect)


def _header_and_rows(rows: list[Row], source: str, expect: Sequence[str]) -> tuple[tuple[str, ...], list[Row]]:
    if not rows:
        raise InputError(f"{source} is empty. It needs a row of column names, and the data under it.")
    first, *rows = rows[_header_index(rows, expect) :]
    if all_numbers(first.cells):
        example = f", such as '{expect[0]}'" if expect else ""
        raise InputError(f"{source} has no header: row {first.number} holds numbers. Add column names{example}.")
    header = [" ".join(name.translate(NARROW).split()) for name in first.cells]
    if rows and holds_units(header, rows[0].cells, [row.cells for row in rows[1:]]):
        for index, unit in enumerate(rows.pop(0).cells[: len(header)]):
            if unit.startswith(("(", "[")):
                header[index] += f" {unit}"
            elif unit.strip("-–"):
                header[index] += f" ({unit})"
    return tuple(header), [row for row in rows if row.cells != first.cells]


def _table(
    source: str, header: tuple[str, ...], rows: list[Row], marks: set[str], fill: Callable[[str, Cells], bytes]
) -> Table:
    """Give every row the header's width, without the unnamed columns at its end."""
    width = max(index for index, name in enumerate(header, 1) if name)
    if width * len(rows) > MOST_CELLS:
        raise _too_large(source)
    padding = ("",) * width
    even = (Row(row.number, (row.cells + padding)[:width]) for row in rows if any(row.cells[:width]))
    return Table(source, header[:width], tuple(even), sole_mark(marks), fill)
