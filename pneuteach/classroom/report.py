"""The class report: how the marks spread, where errors begin, and what to teach again."""

from __future__ import annotations

import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import TYPE_CHECKING
from urllib.parse import quote

from pneuteach.calculation import Step
from pneuteach.classroom.render import render
from pneuteach.classroom.working import formula
from pneuteach.tutor.blanks import Blank, Design, Written
from pneuteach.tutor.help import worked_solution
from pneuteach.tutor.marks import Mark
from pneuteach.tutor.problem import Problem

if TYPE_CHECKING:
    from pneuteach.classroom.graded import Graded

_BINS = 20
_BARS = 10
_TOPICS = 3


@dataclass(frozen=True)
class _Row:
    graded: Graded
    errors: tuple[str, ...]
    link: str | None


@dataclass
class _Tally:
    """How many students erred on one topic or made one mistake, in which blanks, and with which named mistakes."""

    text: str
    students: int = 0
    blanks: Counter[str] = field(default_factory=Counter)
    mistakes: Counter[str] = field(default_factory=Counter)

    def add(self, marks: list[Mark]) -> None:
        """Count one student's errors."""
        self.students += 1
        self.blanks.update(mark.blank for mark in marks)
        self.mistakes.update({mark.mistake for mark in marks if mark.mistake})


class ClassReport:
    """Takes one student at a time, and keeps only totals and a row for each."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._blanks: dict[str, Blank] = dict(self._problem.blanks)
        self._statuses: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._topics: dict[str, _Tally] = {}
        self._mistakes: dict[str, _Tally] = {}
        self._awarded: defaultdict[str, list[float]] = defaultdict(list)
        self._rows: list[_Row] = []
        self._shares: list[float] = []

    def add(self, graded: Graded, page: str | None) -> None:
        """Count one student's result. `page` is the path of their feedback, from the report's folder."""
        if graded.problem is not None:
            self._count(graded.problem, graded.marks, graded.accepted)
        for name, change in graded.awarded.items():
            self._awarded[name].append(change.after)
        errors = tuple(mark.blank for mark in graded.errors)
        link = quote(PurePath(page).as_posix()) if page else None
        self._rows.append(_Row(replace(graded, problem=None, marks={}, records={}), errors, link))
        if graded.score is not None:
            self._shares.append(graded.points_out_of(1))

    def _count(self, problem: Problem, marks: Mapping[str, Mark], accepted: set[str]) -> None:
        topics, mistakes = defaultdict(list), defaultdict(list)
        for name, mark in marks.items():
            self._blanks.setdefault(name, problem.blanks[name])
            status = "correct" if name in accepted else mark.status
            self._statuses[name][status] += 1
            if status == "wrong":
                topics[_topic(problem, name)].append(mark)
                if mark.mistake:
                    mistakes[mark.mistake].append(mark)
        for topic, made in topics.items():
            if topic not in self._topics:
                self._topics[topic] = _Tally(_reminder(problem, made[0].blank))
            self._topics[topic].add(made)
        for mistake, made in mistakes.items():
            self._mistakes.setdefault(mistake, _Tally(made[0].message)).add(made)

    def html(self) -> str:
        """The report on the students added so far, as one web page."""
        shares = self._shares
        bins = Counter(min(int(share * _BINS + 1e-9), _BINS - 1) for share in shares)
        written = {name: blank for name, blank in self._blanks.items() if isinstance(blank, Written)}
        statuses = {name: self._statuses[name] for name in self._blanks if name not in written}
        begun = Counter({name: counts["wrong"] + counts["unreadable"] for name, counts in statuses.items()})
        return render(
            "report.html",
            problem=self._problem,
            rows=self._rows,
            marked=len(shares),
            median=statistics.median(shares or [0]),
            mean=statistics.fmean(shares or [0]),
            spread=[bins[number] for number in range(_BINS)],
            blanks=self._blanks,
            statuses=statuses,
            written=written,
            awarded=self._awarded,
            unread=Counter(name for row in self._rows for name in row.graded.unread),
            hardest=[(name, count) for name, count in begun.most_common(_BARS) if count],
            mistakes=_commonest(self._mistakes, _BARS),
            topics=_commonest(self._topics, _TOPICS),
        )


def _topic(problem: Problem, name: str) -> str:
    """Blanks that use one equation are one thing to teach."""
    step = problem.entry(name)
    if isinstance(step, Step):
        return step.equation.title
    if group := problem.blanks[name].group:
        return f"{group}: {name}"
    return name


def _reminder(problem: Problem, name: str) -> str:
    step = problem.entry(name)
    if isinstance(step, Step):
        return f"{step.equation.idea}\n\n{formula(problem, step)}"
    blank = problem.blanks[name]
    if isinstance(blank, Design):  # its solution holds one student's numbers
        return f"{blank.question}\n\n{blank.working}"
    return f"{blank.question}\n\n{worked_solution(problem, name)}"


def _commonest(tallies: dict[str, _Tally], count: int) -> list[tuple[str, _Tally]]:
    return sorted(tallies.items(), key=lambda item: (-item[1].students, item[0]))[:count]
