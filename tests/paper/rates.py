"""Measure how the marker treats the paper student: honest sheets, wrong methods and random wrong answers.

    python tests/paper/rates.py --sheets 3 --problems hdpe vacuum --only honest --list

It marks with whichever pneuteach Python finds, so PYTHONPATH chooses the version. Every case is seeded by its own
name, and so stays the same whatever else is run.
"""

import argparse
import json
import re
import sys
from collections import defaultdict
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from random import Random

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])  # tests/, and not the project above it

import pneuteach
from paper.errors import ERRORS
from paper.habits import HABITS, Habit
from paper.steps import STEPS
from paper.student import choices, habits_for, patterns, work, worked_blanks
from pneuteach import problems
from pneuteach.tutor.marking import Marking

SEED = "autumn"
ROUNDING = re.compile("round(ed|ing)|figures", re.IGNORECASE)
ERROR_HABITS = ("three figures", "four figures", "two decimals typed", "six figures typed")
GUESS_LIMITS = (1.3, 2, 10)
GUESSED_BLANKS = 4  # on each sheet


@dataclass
class Outcome:
    problem: str
    student: str
    habit: str
    pattern: str
    answers: dict
    marks: dict  # the status, message and mistake of each blank that is not plainly correct
    method: str = ""
    effect: float = 0  # the largest relative error in a checked blank, before any rounding
    crossed_anyway: tuple = ()  # the blanks that are crossed when the same student uses the right method

    @property
    def case(self):
        return " / ".join(filter(None, (self.problem, self.student, self.method, self.habit, self.pattern)))

    @property
    def crosses(self):
        return [mark for mark in self.marks.values() if mark["status"] == "wrong"]

    @property
    def crossed(self):
        return bool(self.crosses)

    @property
    def caught(self):
        """A cross that the right method gets too says nothing of the wrong one."""
        return any(mark["status"] == "wrong" and name not in self.crossed_anyway for name, mark in self.marks.items())

    @property
    def not_all_correct(self):
        return any(mark["status"] != "correct" for mark in self.marks.values())

    @property
    def unreadable(self):
        return any(mark["status"] == "unreadable" for mark in self.marks.values())

    @property
    def named(self):
        return any(mark["mistake"] is not None for mark in self.marks.values())

    @property
    def unexplained(self):
        """Whether some cross says nothing of rounding."""
        return any(not ROUNDING.search(mark["message"]) for mark in self.crosses)


class Sheet:
    """One student's numbers for one problem."""

    def __init__(self, name, student, seed):
        self.name, self.student, self.seed = name, student, seed
        self.problem = problems.load(name, student, seed)
        self.key = self.problem.key()
        self.blanks = worked_blanks(name, self.problem.blanks)
        self.right = work(name, self.key["given"])
        self._marks = cache(self._marks)  # habits often end at the same text

    def chance(self, *case):
        return Random(repr((self.name, self.student, self.seed, *case)))

    def work(self, **how):
        return work(self.name, self.key["given"], **how)

    def _marks(self, answers):
        marks = Marking(self.problem, dict(answers)).marks
        return {
            blank: {"status": str(mark.status), "message": mark.message, "mistake": mark.mistake}
            for blank, _ in answers
            if (mark := marks[blank]).status != "correct" or mark.mistake is not None
        }

    def outcome(self, habit, pattern, answers, **more):
        return Outcome(self.name, self.student, habit, pattern, answers, self._marks(tuple(answers.items())), **more)


def sheets(names, count, seed):
    return (Sheet(name, f"s{number + 1}", seed) for name in names for number in range(count))


def typed(page, blanks):
    return {blank: page[blank].text for blank in blanks}


def honest(names=problems.NAMES, count=20, seed=SEED):
    """Every habit, crossed with every pattern of checking."""
    for sheet in sheets(names, count, seed):
        for label, habit in habits_for(sheet.name).items():
            page = sheet.work(habit=habit)
            for pattern, blanks in patterns(sheet.blanks, sheet.chance(label)).items():
                extra = choices(sheet.key["answers"]) if pattern == "every blank" else {}
                yield sheet.outcome(label, pattern, typed(page, blanks) | extra)


def wrong_methods(names=problems.NAMES, count=20, seed=SEED):
    """Every wrong method, with several habits and patterns. A sheet that is the same as the honest one is left out."""
    for sheet in sheets(names, count, seed):
        honest_pages = {label: sheet.work(habit=HABITS[label]) for label in ERROR_HABITS}
        for error in (error for error in ERRORS if error.problem == sheet.name):
            exact = sheet.work(error=error)
            effects = {blank: abs(exact[blank].value / sheet.right[blank].value - 1) for blank in sheet.blanks}
            others = [blank for blank in sheet.blanks if blank not in error.formulas]
            later = [blank for blank in others if effects[blank] > 1e-9]
            for label, honest_page in honest_pages.items():
                page = sheet.work(habit=HABITS[label], error=error)
                checked = {
                    "every blank": sheet.blanks,
                    "a random half": patterns(sheet.blanks, sheet.chance(error.name, label))["a random half"],
                    "all but the spoilt step": others if others != sheet.blanks else [],
                    "only the last that it reaches": later[-1:],
                }
                for pattern, blanks in checked.items():
                    answers = typed(page, blanks)
                    if answers != typed(honest_page, blanks):
                        effect = max(effects[blank] for blank in blanks)
                        twin = sheet.outcome(label, pattern, typed(honest_page, blanks)).marks
                        anyway = tuple(blank for blank, mark in twin.items() if mark["status"] == "wrong")
                        yield sheet.outcome(
                            label, pattern, answers, method=error.name, effect=effect, crossed_anyway=anyway
                        )


def guesses(names=problems.NAMES, count=20, seed=SEED):
    """Random wrong answers, which no named mistake explains. Only the guessed blank's mark is kept."""
    for sheet in sheets(names, count, seed):
        units = {step.name: step.unit for step in STEPS[sheet.name]}
        for blank in sheet.chance("guesses").sample(sheet.blanks, min(GUESSED_BLANKS, len(sheet.blanks))):
            for limit, digits in ((limit, digits) for limit in GUESS_LIMITS for digits in (3, 4)):
                chance, habit = sheet.chance(blank, limit, digits), Habit(digits, False, voidage_figures=digits)
                # Even in the logarithm, since too large and too small are equally likely.
                factor = (1.02 * (limit / 1.02) ** chance.random()) ** chance.choice((-1, 1))
                guess = {blank: habit.write(factor * sheet.right[blank].value, units[blank])[0]}
                earlier = typed(sheet.work(habit=habit), sheet.blanks[: sheet.blanks.index(blank)])
                for pattern, answers in {"alone": guess, "after right answers": earlier | guess}.items():
                    method = f"{blank}, up to {limit} times"
                    outcome = sheet.outcome(
                        f"{digits} figures", pattern, answers, method=method, effect=abs(factor - 1)
                    )
                    outcome.marks = {name: mark for name, mark in outcome.marks.items() if name == blank}
                    yield outcome


def share(outcomes, quality):
    """The share of the outcomes that have a quality, such as "caught" or "named"."""
    return sum(getattr(outcome, quality) for outcome in outcomes) / len(outcomes)


def print_table(title, outcomes, columns, **groupings):
    def row(label, group):
        print(f"{label:42}{len(group):7}", *(f"{share(group, quality):17.1%}" for quality in columns.values()))

    print(f"\n{title:42}{'sheets':>7}", *(f"{heading:>17}" for heading in columns))
    row("all", outcomes)
    for heading, label_of in groupings.items():
        groups = defaultdict(list)
        for outcome in outcomes:
            groups[label_of(outcome)].append(outcome)
        print(f"by {heading}")
        for label in sorted(groups):
            row(f"  {label}", groups[label])


def print_sheets(outcomes):
    for outcome in outcomes:
        print(f"\n{outcome.case}" + (f" (out by {outcome.effect:.1%})" if outcome.method else ""))
        print(f"  {outcome.answers}")
        for blank, mark in outcome.marks.items():
            named = f" [{mark['mistake']}]" if mark["mistake"] else ""
            print(f"  {blank} = {outcome.answers[blank]}: {mark['status']}{named}: {mark['message']}")


def size_of_effect(outcome):
    bands = {0.01: "0 to 1 %", 0.03: "1 to 3 %", 0.1: "3 to 10 %"}
    return next((label for top, label in bands.items() if outcome.effect < top), "over 10 %")


def report_honest(outcomes):
    """Print the rates, and return the offending sheets, as the other two reports do."""
    columns = {"a cross": "crossed", "not of rounding": "unexplained", "named mistake": "named"}
    columns |= {"not all correct": "not_all_correct", "unreadable": "unreadable"}
    groupings = {"habit": lambda o: o.habit, "problem": lambda o: o.problem, "pattern": lambda o: o.pattern}
    print_table("HONEST WORK", outcomes, columns, **groupings)
    messages = [mark["message"] for outcome in outcomes for mark in outcome.crosses]
    print(f"{sum(bool(ROUNDING.search(text)) for text in messages)} of {len(messages)} crosses speak of rounding")
    return [outcome for outcome in outcomes if outcome.caught or outcome.named or outcome.unreadable]


def report_wrong(outcomes):
    columns = {"caught": "caught", "a cross": "crossed", "not all correct": "not_all_correct", "named mistake": "named"}
    groupings = {"effect": size_of_effect, "habit": lambda o: o.habit, "pattern": lambda o: o.pattern}
    print_table("WRONG METHODS", outcomes, columns, **groupings, problem=lambda o: o.problem, method=lambda o: o.method)
    return [outcome for outcome in outcomes if not outcome.caught]


def report_guesses(outcomes):
    groupings = {"factor": lambda o: o.method.split(", ")[1], "typing": lambda o: f"{o.habit}, {o.pattern}"}
    print_table("RANDOM WRONG ANSWERS", outcomes, {"named mistake": "named", "a cross": "crossed"}, **groupings)
    return [outcome for outcome in outcomes if outcome.named]


def dump(outcomes, path):
    cases = {o.case: {"caught": o.caught, "not_all_correct": o.not_all_correct, **asdict(o)} for o in outcomes}
    path.write_text(json.dumps(cases, indent=1), encoding="utf-8")


PARTS = {
    "honest": (honest, report_honest),
    "wrong": (wrong_methods, report_wrong),
    "guesses": (guesses, report_guesses),
}


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("-n", "--sheets", type=int, default=20, help="personal sheets of each problem (default 20)")
    parser.add_argument("--seed", default=SEED, help=f"the class's seed (default {SEED})")
    parser.add_argument("--problems", nargs="+", choices=problems.NAMES, default=problems.NAMES, metavar="NAME")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS), help="run only these parts")
    parser.add_argument("--list", action="store_true", help="print the offending sheets, with answers and messages")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write every wrong-method outcome, by case")
    options = parser.parse_args(arguments)
    if options.sheets < 1:
        parser.error("--sheets must be 1 or more")
    if options.json and "wrong" not in options.only:
        parser.error("--json needs the part 'wrong'")

    print(f"Marked by {Path(pneuteach.__file__).parent}")
    for part in options.only:
        run, report = PARTS[part]
        outcomes = list(run(options.problems, options.sheets, options.seed))
        offenders = report(outcomes)
        if options.list:
            print_sheets(offenders)
        if options.json and part == "wrong":
            dump(outcomes, options.json)
        sys.stdout.flush()


if __name__ == "__main__":
    main()
