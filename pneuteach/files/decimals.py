"""Decimal points and decimal commas: which a file uses, and what its numbers then mean."""

import re
from collections.abc import Iterable

from pneuteach.errors import InputError

# An East Asian keyboard types wide forms of ASCII's characters.
NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}

_LEADING_NUMBER = re.compile(r"\s*[-+−]?\s*(\d{1,3}(?:[ \xa0\u202f'’]\d{3})+(?!\d)(?:[.,]\d+)?|[\d.,]*\d)")
_EXPONENT = re.compile(r" ?[eE][-+]?\d| ?[xX×*·] ?10")
_DOUBTFUL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_CLEAR = {
    ".": re.compile(
        r"(\d*|[1-9]\d{0,2}([, \xa0\u202f'’]\d{2,3})*[, \xa0\u202f'’]\d{3})\.\d+|[1-9]\d{0,2}(,\d{2,3})+,\d{3}"
    ),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([. \xa0\u202f'’]\d{3})+),\d+|[1-9]\d{0,2}(\.\d{3}){2,}"),
}


def _clear_mark(digits: str, after: str) -> str | None:
    if _DOUBTFUL.fullmatch(digits) and not _EXPONENT.match(after):
        return None
    return next((mark for mark, pattern in _CLEAR.items() if pattern.fullmatch(digits)), None)


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that the numbers at the start of these texts show beyond doubt."""
    marks = set()
    for text in texts:
        narrow = text.translate(NARROW)
        number = _LEADING_NUMBER.match(narrow)
        if number:
            marks.add(_clear_mark(number[1], after=narrow[number.end() :]))
    return {mark for mark in marks if mark}


def sole_mark(marks: set[str]) -> str | None:
    """The one decimal mark in `marks`, or None if it has neither or both."""
    return next(iter(marks)) if len(marks) == 1 else None


def with_decimal_point(text: str, mark: str | None, *, typed: bool = False) -> str:
    """`text` with its leading number in plain form. The file's decimal `mark` settles a number such as 1,729.

    A spreadsheet keeps to its mark. In a `typed` file with decimal commas, 101.325 and 30,000 may have been copied in
    from elsewhere, so they stay in doubt.

    >>> with_decimal_point("1,729 psi", ","), with_decimal_point("1,729 psi", "."), with_decimal_point("1.234,5", None)
    ('1.729 psi', '1729 psi', '1234.5')
    """
    number = _LEADING_NUMBER.match(text.translate(NARROW))
    if not number:
        return text
    text = number.string
    before, digits, after = text[: number.start(1)], number[1], text[number.end() :]
    if clear := _clear_mark(digits, after):
        mark = clear
    elif doubtful := _DOUBTFUL.fullmatch(digits):
        usual_with_point = doubtful[1] == "." or digits.endswith("000")
        nothing_settles_it = mark is None and not usual_with_point
        may_be_copied_in = typed and mark == "," and usual_with_point
        if nothing_settles_it or may_be_copied_in:
            raise InputError(
                f"In '{text}' the '{doubtful[1]}' may group thousands or mark decimals. "
                f'Write "{before}{digits.replace(doubtful[1], "")}{after}" or "{before}{digits}0{after}".'
            )
    elif re.search("[.,]", digits):
        return text
    mark = mark or "."
    return before + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + after
