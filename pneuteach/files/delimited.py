"""CSV and its relatives. Fields are found by position, since `csv` cannot change one and leave the rest as it was."""

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral, Real

from pneuteach.files.disk import write_atomically

DELIMITERS = "\t;,|"  # the rarer within a cell, the earlier

_PREAMBLE = re.compile(r'\ufeff*(?:"?sep=(?P<delimiter>[\t;,|])"?[\t;,|]*(?:\r\n?|\n))?', re.IGNORECASE)
_SIGN = "[-=+@＝＋－＠]"
# Where the list separator is a semicolon, Excel starts a new cell after each one.
_FORMULA_START = re.compile(rf"^(?=\s*{_SIGN})|(?<=;)(?={_SIGN})")
_GUARD = re.compile(rf"^'(?=\s*{_SIGN}|\d)|(?<=;)'(?={_SIGN})")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_NUMBER = re.compile(r"-?\d+([.,]\d+)?([eE][-+]?\d+)?")


def declared_delimiter(text: str) -> str | None:
    """The delimiter that Excel's first line `sep=;` names."""
    preamble = _PREAMBLE.match(text)
    return preamble["delimiter"] if preamble else None


def _records(text: str, delimiter: str) -> Iterator[list[re.Match[str]]]:
    end = rf"{re.escape(delimiter)}|\r+\n|\r|\n|\Z"
    field = re.compile(rf'(?P<raw> *+"(?P<quoted>(?:[^"]++|"")*+)" *+|[^{delimiter}\r\n]*+)(?P<end>{end})')
    preamble = _PREAMBLE.match(text)
    start = preamble.end() if preamble else 0
    record = []
    for match in field.finditer(text, start):
        record.append(match)
        if match["end"] != delimiter:
            yield record
            record = []
            if not match["end"]:
                return


def _content(field: re.Match[str]) -> str:
    """A cell's text, without the quotes and guards that only serve a spreadsheet."""
    text = field["raw"]
    if field["quoted"] is not None:
        text = field["quoted"].replace('""', '"')
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        return kept[1]
    if "'" in text:
        return _GUARD.sub("", text)
    return text


def split(text: str, delimiter: str) -> Iterator[list[str]]:
    """The cells of each row of `text`, empty rows included."""
    return ([_content(field) for field in record] for record in _records(text, delimiter))


def _written(value: object, delimiter: str, decimal_mark: str) -> str:
    if value is None or (isinstance(value, Real) and not math.isfinite(value)):
        text = ""
    elif isinstance(value, Real) and not isinstance(value, Integral):
        text = f"{float(value):.15g}".replace(".", decimal_mark)
    else:
        text = str(value)
        if not _NUMBER.fullmatch(text):
            text = _FORMULA_START.sub("'", text)
    if re.search(f'["\r\n\t{delimiter}]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def fill(text: str, delimiter: str, decimal_mark: str, cells: Mapping[tuple[int, int], object]) -> str:
    """`text` with new values at each (row from 1, column from 0), and every other character kept."""
    by_row: dict[int, dict[int, str]] = {}
    for (row, column), value in cells.items():
        by_row.setdefault(row, {})[column] = _written(value, delimiter, decimal_mark)
    pieces, copied = [], 0
    for row, record in enumerate(_records(text, delimiter), 1):
        if new := by_row.get(row):
            old = [field["raw"] for field in record]
            old += [""] * (max(new) + 1 - len(old))
            fields = [new.get(column, raw) for column, raw in enumerate(old)]
            pieces += [text[copied : record[0].start()], delimiter.join(fields)]
            copied = record[-1].end("raw")
    return "".join([*pieces, text[copied:]])


def as_csv(header: Iterable[object], rows: Iterable[Iterable[object]], decimal_mark: str = ".") -> str:
    """A table that Excel opens as UTF-8. A decimal comma brings semicolons, as Excel then expects.

    Text that would start a formula gets an apostrophe, which `read_table` takes off again. None is an empty cell.
    """
    delimiter = ";" if decimal_mark == "," else ","
    lines = (delimiter.join(_written(value, delimiter, decimal_mark) for value in row) for row in (header, *rows))
    return "\ufeff" + "".join(f"{line}\r\n" for line in lines)


def write_csv(
    path: str | os.PathLike[str], header: Iterable[object], rows: Iterable[Iterable[object]], *, decimal_mark: str = "."
) -> None:
    """Write `header` and `rows` to the file at `path`, in the form that `as_csv` gives."""
    write_atomically(path, as_csv(header, rows, decimal_mark))
