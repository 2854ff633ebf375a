"""Fill the templates. Every value is escaped, unless one of these filters made it."""

from collections.abc import Iterable
from functools import cache, lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pneuteach.classroom.mathml import typeset
from pneuteach.classroom.printing import css_string, owner, sharing_pictures
from pneuteach.markup import to_html
from pneuteach.tutor.blanks import Blank
from pneuteach.tutor.marks import SYMBOLS


def render(template: str, **values: object) -> str:
    """The HTML of the named `template`, filled in with `values`."""
    return _environment().get_template(template).render(values)


def by_group(blanks: Iterable[Blank]) -> list[tuple[str, list[Blank]]]:
    """The blanks under their headings, in teaching order. One with no heading stays under the last."""
    groups: list[tuple[str, list[Blank]]] = []
    for blank in blanks:
        if not groups or blank.group not in ("", groups[-1][0]):
            groups.append((blank.group, []))
        groups[-1][1].append(blank)
    return groups


def counted(number: float, noun: str) -> str:
    """A `number` with its `noun`, in the plural if need be.

    >>> counted(1, "student"), counted(1200, "student"), counted(0.1 + 0.2, "mark")
    ('1 student', '1,200 students', '0.3 marks')
    """
    numeral = f"{round(number, 4):,.12g}"
    ending = "" if numeral == "1" else "s"
    return f"{numeral} {noun}{ending}"


@lru_cache(maxsize=1024)
def _markdown(text: str) -> Markup:
    return Markup(to_html(text, typeset))


@lru_cache(maxsize=1024)
def _inline(text: str) -> Markup:
    html = str(_markdown(text)).strip()
    if html.count("<p>") == 1 and html.startswith("<p>") and html.endswith("</p>"):
        html = html.removeprefix("<p>").removesuffix("</p>")
    return Markup(html)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"markdown": _markdown, "inline": _inline, "counted": counted}
    environment.filters |= {"owner": owner, "css_string": css_string, "sharing_pictures": sharing_pictures}
    environment.globals["SYMBOLS"] = SYMBOLS
    return environment
