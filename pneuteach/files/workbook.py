"""Excel workbooks, read as text and filled in."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from numbers import Real
from typing import TYPE_CHECKING

from pneuteach.errors import InputError
from pneuteach.files.disk import MEGABYTE

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

_UNPACKED_LIMIT = 100 * MEGABYTE


class StoredNumber(str):
    """A number that the workbook held as a number: its point is a decimal point, whatever other cells use."""


def _open(data: bytes, **options: bool) -> "Workbook":
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        return openpyxl.load_workbook(io.BytesIO(data), **options)


def _text(cell: "ReadOnlyCell", as_typed: "ReadOnlyCell") -> str:
    if cell.value is None and cell.data_type == "n":
        cell = as_typed  # a formula that was never worked out must not pass for an empty cell
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).removesuffix(" 00:00:00")
    if "%" in re.sub(r'".*?"|\\.', "", cell.number_format):  # stored as a fraction, unless the sign is only quoted
        return StoredNumber(f"{100 * value:.15g}%")
    digits = str(value) if isinstance(value, int) else f"{value:.15g}"
    if digits.isdecimal() and re.fullmatch("00+", cell.number_format):
        digits = digits.zfill(len(cell.number_format))  # an id, shown with its leading zeros
    return StoredNumber(digits)


def _rows(values: "ReadOnlyWorksheet", formulas: "ReadOnlyWorksheet", name: str) -> Iterator[list[str]]:
    try:
        for sheet in (values, formulas):
            sheet.reset_dimensions()  # some programs state a wrong size
        for row, as_typed in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
            yield [_text(cell, typed) for cell, typed in zip(row, as_typed, strict=True)]
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise _unreadable(name) from error


def _unreadable(name: str) -> InputError:
    return InputError(f"{name} is damaged, or is not an Excel workbook. Save the table again as .xlsx or CSV.")


def sheets(data: bytes, name: str) -> dict[str, Iterator[list[str]]]:
    """The rows of each visible sheet of the workbook `data`, by the sheet's title. Errors call the file `name`."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            too_large = sum(member.file_size for member in archive.infolist()) > _UNPACKED_LIMIT
        if not too_large:
            values, formulas = _open(data, read_only=True, data_only=True), _open(data, read_only=True)
            visible = (sheet for sheet in values.worksheets if sheet.sheet_state == "visible")
            return {sheet.title: _rows(sheet, formulas[sheet.title], name) for sheet in visible}
    except Exception as error:
        raise _unreadable(name) from error
    raise InputError(f"{name} unpacks to more than {_UNPACKED_LIMIT // MEGABYTE} MB. Save just the table, as CSV.")


def fill(data: bytes, sheet: str, cells: Mapping[tuple[int, int], object]) -> bytes:
    """The workbook with new values at each (row from 1, column from 0)."""
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = _open(data, rich_text=True)
    for (row, column), value in cells.items():
        cell = book[sheet].cell(row, column + 1)
        if value is None or isinstance(value, Real):
            cell.value = value
        else:
            cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", str(value))
            cell.data_type = "s"  # never a formula
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()
