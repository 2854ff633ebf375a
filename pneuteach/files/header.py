"""Finding a table's header among titles and notes, and matching its names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_UNIT = re.compile(r"(?<=\S)\s*(?:\(.*\)|\[.*\])$|(?:,| / | in ).*")
_NUMBER = re.compile(r"[-+]?[\d.,]*\d([eE][-+]?\d+)?")


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip(" :")


def columns_named(name: str, header: Sequence[str]) -> list[int]:
    """The columns that `name` fits best: as it is, else without a unit, else in other letter case or spacing."""
    without_units = [_UNIT.sub("", title) for title in header]
    for spelling in (str, _plain):
        for titles in (header, without_units):
            found = [index for index, title in enumerate(titles) if spelling(title) == spelling(name)]
            if found:
                return found
    return []


def names_found(expect: Sequence[str], row: Sequence[str]) -> int:
    """How many of the expected names a row holds."""
    titles = {_plain(form) for title in row if title for form in (title, _UNIT.sub("", title))}
    return len(titles & set(map(_plain, expect)))


def all_numbers(row: Sequence[str]) -> bool:
    """Whether every cell of `row` is a number or is empty."""
    return all(_NUMBER.fullmatch(cell) for cell in row if cell)


def holds_units(header: Sequence[str], row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether the row under the header gives units: in brackets, or as two or more words over columns of numbers."""
    words = {index for index, cell in enumerate(row) if not re.fullmatch(r"[-–]?|\(.*\)|\[.*\]", cell)}
    if not words:
        return True
    if any(re.search(r"^id$|\bstudent\b", _plain(title)) for index, title in enumerate(header) if index in words):
        return False  # a person has no unit
    under = [cell for cells in below for index, cell in enumerate(cells) if index in words and cell]
    starts_with_number = any(re.match(r"(?!1/)[-+.,]?\d", row[index]) for index in words)
    return count_filled(row) > 1 and not starts_with_number and bool(under) and all_numbers(under)


def count_filled(row: Sequence[str]) -> int:
    """How many cells of `row` are not empty."""
    return sum(map(bool, row))


def _is_remark(row: Sequence[str]) -> bool:
    return count_filled(row) <= 2 and (row[0].endswith(":") or row[0].startswith("#"))


def find_header(rows: Sequence[Sequence[str]], expect: Sequence[str]) -> int:
    """The index of the header among `rows`, none of which is empty. `expect` has names that it may hold."""
    candidates = [index for index, row in enumerate(rows) if not _is_remark(row)] or [0]

    def names_in(index: int) -> int:
        # A word that recurs down a column is data, as "Student" is in a column of roles.
        beside = [rows[other] for other in (index - 1, index + 1) if 0 <= other < len(rows)]
        own = [cell for at, cell in enumerate(rows[index]) if not any(cell in row[at : at + 1] for row in beside)]
        return names_found(expect, own)

    named = max(candidates, key=names_in)
    if names_in(named):
        return named
    # A title is narrower than the table, but the header need not be its widest row: a note may stand beside the data.
    widths = Counter(count_filled(rows[index]) for index in candidates)
    usual = max(widths, key=lambda width: (widths[width], width))
    narrowest = max(usual, max(widths) // 2 + 1)
    return next(index for index in candidates if count_filled(rows[index]) >= narrowest)
