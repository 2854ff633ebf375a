"""A folder from a release that kept no memory. Only its pages can tell what was handed out in it."""

import html
import math
import re
from pathlib import Path

from pneuteach.classroom.hand_out.memory import KEYS
from pneuteach.errors import InputError
from pneuteach.files import safe_name
from pneuteach.problems.origin import Origin
from pneuteach.tutor.answers import read_number
from pneuteach.tutor.blanks import Number
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem

# These parts of a key page were alike in all those releases.
_STUDENT = re.compile(r"For <b><bdi>(.*?)</bdi></b>", re.DOTALL)
_SEED = re.compile(r"seed <bdi>(.*?)</bdi>", re.DOTALL)
_ANSWER = re.compile(r"<dt><code>(\w+)</code></dt><dd>(.*?)</dd>", re.DOTALL)
_OPENING = re.compile(r"Worksheet\([^\n]*student=[^\n]*\)")
_AS_PRINTED = 2e-3  # a key has four figures


def students_with_keys(folder: Path) -> dict[Path, str]:
    """The id on each student's key page in `folder`, by the page's path there."""
    found = {}
    for page in sorted((folder / KEYS).glob("*.html")):
        student = _first(_STUDENT, _text(page))
        if student and page.stem == safe_name(student):
            found[KEYS / page.name] = student
    return found


def is_key_of(page: Path, origin: Origin, seed: str | None) -> bool:
    """Whether the key `page` has this seed, and the blanks and the numbers of this problem, however it is worded."""
    text = _text(page)
    if normal_id(_first(_SEED, text)) != normal_id(seed):
        return False
    problem = origin.load(_first(_STUDENT, text), seed)
    printed = {name: html.unescape(answer) for name, answer in _ANSWER.findall(text)}
    numbers = [name for name, blank in problem.blanks.items() if isinstance(blank, Number)]
    return printed.keys() == problem.blanks.keys() and all(_is_answer(problem, n, printed[n]) for n in numbers)


def opens_another_sheet(notebook: Path, expected: str) -> bool:
    """Whether `notebook` opens a student's worksheet otherwise than the notebook whose text is `expected` does."""
    found = _OPENING.search(_text(notebook))
    return found is not None and normal_id(found[0]) not in normal_id(expected)


def _is_answer(problem: Problem, name: str, text: str) -> bool:
    variable, right = problem.calculation.entries[name].variable, problem.calculation.values[name]
    try:
        readings = read_number(text, variable, problem.ambient, problem.unit(name) or "")
    except InputError:
        return False
    return any(math.isclose(reading.value, right, rel_tol=_AS_PRINTED) for reading in readings)


def _first(pattern: re.Pattern[str], text: str) -> str | None:
    found = pattern.search(text)
    return html.unescape(found[1]) if found else None


def _text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
