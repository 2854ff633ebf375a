"""How the answers spread over a class, and who has a sheet that is unlike the rest."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Mapping

from pneuteach.calculation import Step
from pneuteach.classroom.hand_out.changes import seen_givens
from pneuteach.classroom.render import counted
from pneuteach.classroom.submission import listed
from pneuteach.shown import shown_text
from pneuteach.tutor.blanks import Choice, Number
from pneuteach.tutor.problem import Problem

Versions = Mapping[str, Problem]  # by the student's id

_WIDTH = 100
_MOST_LISTED = 15


def spread(versions: Versions, seed: str | None) -> list[str]:
    """Lines that say how many different sheets there are, and between what values each answer lies."""
    if not seed:
        return ["Everyone has the same numbers. For personal ones, add --seed with any word."]
    if len(versions) == 1:
        return []
    sharing = defaultdict(list)
    for student, version in versions.items():
        sharing[tuple(seen_givens(version).items())].append(student)
    if len(sharing) == 1:
        return ["Everyone has the same numbers, in spite of the seed. In an exercise, a given needs `vary` to differ."]
    lines = [f"The numbers are personal: {len(sharing)} different sheets for {counted(len(versions), 'student')}."]
    if groups := sorted((group for group in sharing.values() if len(group) > 1), key=len, reverse=True):
        named = [f"({listed(group, _MOST_LISTED)})" for group in groups]
        lines += _wrapped(f"These share their numbers: {listed(named, _MOST_LISTED)}.")
    return [*lines, *_ranges(versions)]


def cautions(versions: Versions) -> list[str]:
    """A warning for each choice whose right answer is not everyone's, and for each fit that is out of its range."""
    texts = [*_other_choices(versions), *_out_of_range(versions)]
    return [line for text in texts for line in _wrapped(f"Warning: {text}")]


def _ranges(versions: Versions) -> Iterator[str]:
    spans, fixed = {}, []
    for name, having in _versions_by_blank(versions, Number).items():
        ordered = sorted(having.values(), key=lambda version: version.calculation.values[name])
        least, most = ordered[0].calculation.shown(name), ordered[-1].calculation.shown(name)
        if shown_text(least) == shown_text(most):
            fixed.append(name)
        else:
            spans[name] = f"{shown_text(least).split()[0]} to {shown_text(most)}"
    if spans:
        yield "The answers, from least to most:"
        width = max(map(len, spans))
        yield from _in_columns([f"{name:<{width}}  {span}" for name, span in spans.items()])
    if fixed:
        yield from _wrapped(f"The same answer for everyone: {', '.join(fixed)}.")


def _other_choices(versions: Versions) -> Iterator[str]:
    for name, having in _versions_by_blank(versions, Choice).items():
        students_with = defaultdict(list)
        for student, version in having.items():
            students_with[str(version.answer(name))].append(student)
        usual, *others = sorted(students_with, key=lambda answer: -len(students_with[answer]))
        if others:
            exceptions = " and ".join(f"'{each}' for {', '.join(students_with[each])}" for each in others)
            yield f"{name} is '{usual}' for {counted(len(students_with[usual]), 'student')}, but {exceptions}."


def _out_of_range(versions: Versions) -> Iterator[str]:
    students_with: dict[str, list[str]] = defaultdict(list)
    for student, version in versions.items():
        for text in _extrapolations(version):
            students_with[text].append(student)
    for text, students in students_with.items():
        who = "everyone" if len(students) == len(versions) else ", ".join(students)
        yield f"out of range for {who}. {text}"


def _extrapolations(problem: Problem) -> list[str]:
    """A step that feeds no blank does not matter."""
    calculation = problem.calculation
    needed = {name for blank in problem.blanks for name in calculation.behind(blank)}
    steps = [entry for name, entry in calculation.entries.items() if name in needed and isinstance(entry, Step)]
    texts = (text for step in steps for text in step.equation.out_of_range(step.arguments(calculation.values)))
    return list(dict.fromkeys(texts))


def _versions_by_blank(versions: Versions, kind: type) -> dict[str, dict[str, Problem]]:
    """Personal numbers can move a line's tightest spot, so not everyone need have the same blanks."""
    found: dict[str, dict[str, Problem]] = defaultdict(dict)
    for student, version in versions.items():
        for name, blank in version.blanks.items():
            if isinstance(blank, kind):
                found[name][student] = version
    return found


def _in_columns(cells: list[str]) -> Iterator[str]:
    width = max(map(len, cells)) + 3
    columns = max(1, _WIDTH // width) if len(cells) > _MOST_LISTED else 1
    rows = math.ceil(len(cells) / columns)
    for row in range(rows):
        yield "  " + "".join(cell.ljust(width) for cell in cells[row::rows]).rstrip()


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
