"""What it takes to join many students' sheets into one page to print."""

import re
from collections import Counter
from collections.abc import Sequence

from markupsafe import Markup

# Users' text is escaped in a sheet, so these can match only what a template wrote.
_OWNER = re.compile(r'<span class="who">(.*?)</span>', re.DOTALL)
_PICTURE = re.compile(r'(?<=<img class="drawing" )src="([^"]*)"')


def owner(sheet: str) -> str:
    """The name and id at the head of a `sheet`, as plain text."""
    found = _OWNER.search(sheet)
    return Markup(found[1]).striptags() if found else ""


def css_string(text: str) -> Markup:
    r"""Any `text` as a string in a style sheet.

    >>> print(css_string('Jo "</style>'))
    "Jo \000022\00003c\00002fstyle\00003e"
    """
    escaped = re.sub(r"[^\w ]", lambda match: f"\\{ord(match[0]):06x}", text)
    return Markup('"' + re.sub(r"(\\\w{6}) ", r"\1  ", escaped) + '"')  # an escape swallows one space after it


def sharing_pictures(sheets: Sequence[str]) -> tuple[list[str], list[str]]:
    """The `sheets` with a number, from 1, in place of each picture that recurs, and the addresses of those pictures."""
    uses = Counter(address for sheet in sheets for address in _PICTURE.findall(sheet))
    shared = [address for address, times in uses.items() if times > 1]
    numbered = {address: f'data-shared="{number}"' for number, address in enumerate(shared, 1)}
    return [_PICTURE.sub(lambda match: numbered.get(match[1], match[0]), sheet) for sheet in sheets], shared
