"""A synthetic class to try grading on: a roster, and saved notebooks with slips and mishaps."""

import json
import random
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pneuteach import problems
from pneuteach.calculation import Step
from pneuteach.errors import InputError
from pneuteach.files import write_atomically, write_csv
from pneuteach.tutor.blanks import Algebra, Choice, Number, Written
from pneuteach.tutor.closeness import error, is_number
from pneuteach.tutor.guesses import known_guesses
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.records import METADATA_KEY, Record

MOST_STUDENTS = 5000
# One of each, from the end of the roster, for as long as half the class is left without any.
_MISHAPS = ("missing", "cut short", "cleared", "copied", "twice", "solution", "renamed")
_FIRST_CHECK = 1_790_000_000_000_000  # microseconds since 1970
_SHARE_WHO_FINISH = 0.75
_SHARE_WHO_SKIP_OPTIONAL = 0.3
_WRITTEN = (
    "(synthetic) It follows from the formula, since the other quantities stay the same.",
    "(synthetic) I worked it again with the new value, and compared the two results.",
    "(synthetic) I am not sure.",
)


def demo_class(problem: str, out: Path, students: int = 30, seed: str | None = None) -> str:
    """Write `out`/roster.csv and `out`/submissions for a class of `students` on `problem`, and return a report."""
    if not 1 <= students <= MOST_STUDENTS:
        raise InputError(f"--students must be from 1 to {MOST_STUDENTS}, not {students}.")
    origin = problems.find_origin(problem)
    name, source = origin.load().name, origin.code()
    roster, folder = out / "roster.csv", out / "submissions"
    if taken := next((path for path in (roster, folder) if path.exists()), None):
        raise InputError(f"{taken} is there already, and is kept. Give --out a new folder.")

    ids = [f"s{1001 + number}" for number in range(students)]
    write_csv(roster, ["student", "name"], ([student, f"Student {n}"] for n, student in enumerate(ids, 1)))
    mishaps = dict(zip(reversed(ids[(students + 1) // 2 :]), _MISHAPS, strict=False))
    for number, student in enumerate(ids):
        mishap = mishaps.get(student)
        worked_by = ids[0] if mishap == "copied" else student
        answers = synthetic_answers(origin.build(worked_by, seed), random.Random(worked_by))
        opened = next(reversed(answers), None) if mishap == "solution" else None
        began = _FIRST_CHECK + 1000 * number
        records = [
            Record(name, student, seed, blank, answer, began + order, solution=blank == opened)
            for order, (blank, answer) in enumerate(answers.items())
        ]
        start = f"Worksheet({source}, student={student!r}, seed={seed!r})"
        text = _notebook(start, records, is_cleared=mishap == "cleared")
        if mishap == "twice":
            write_atomically(folder / f"{student} (1).ipynb", _notebook(start, records[: len(records) // 2]))
        if mishap == "cut short":
            text = text[: len(text) // 2]
        if mishap == "renamed":
            write_atomically(folder / "Untitled.ipynb", text)
        elif mishap != "missing":
            write_atomically(folder / f"{student}.ipynb", text)

    words = ["pneuteach", "grade", problem, str(folder), "--roster", str(roster)]
    if seed:
        words += ["--seed", seed]
    words += ["--out", str(out / "results")]
    command = " ".join(f'"{word}"' if " " in word else word for word in words)
    return f"Wrote a synthetic class of {students} to {out}. Mark it with:\n  {command}"


def synthetic_answers(problem: Problem, chance: random.Random) -> dict[str, str]:
    """Answers worked step by step, each from the ones before, with known mistakes and slips of the pen."""
    slip_rate = chance.choice([0, 0.5, 1, 1, 2, 3, 5]) / max(len(problem.blanks), 10)
    calculation = problem.calculation
    values = dict(calculation.values)
    for name, entry in calculation.entries.items():
        if isinstance(entry, Step):
            values[name] = entry.attempt(values)
            # Some steps trip a whole class, and others nobody.
            difficulty = random.Random(entry.equation.title).choice([0.3, 0.5, 1, 3])
            if isinstance(problem.blanks.get(name), Number) and chance.random() < slip_rate * difficulty:
                values[name] = _slip(problem, entry, values, chance)

    answers = {}
    finished = len(problem.blanks)
    if chance.random() >= _SHARE_WHO_FINISH:
        finished = max(1, round(finished * chance.uniform(0.4, 0.9)))
    for name, blank in list(problem.blanks.items())[:finished]:
        slips = chance.random() < 2 * slip_rate
        if not blank.marks and chance.random() < _SHARE_WHO_SKIP_OPTIONAL:
            continue
        if isinstance(blank, Written):
            answers[name] = chance.choice(_WRITTEN)
        elif isinstance(blank, Choice):
            answers[name] = blank.answer or values[name]
            if slips or answers[name] not in blank.options:
                answers[name] = chance.choice(list(blank.options))
        elif isinstance(blank, Algebra):
            answers[name] = blank.formula
            if slips and blank.slips:
                _, _, answers[name] = blank.slips[0]
        elif is_number(values[name]):
            quantity = calculation.entries[name].variable.to_quantity(values[name], calculation.system)
            answers[name] = f"{quantity.magnitude:.6g} {problem.unit(name)}".strip()
    return answers


def _slip(problem: Problem, step: Step, values: Mapping[str, Any], chance: random.Random) -> float:
    right = values[step.name]
    if not is_number(right):
        return right
    known = [
        guess.value
        for guess in known_guesses(problem, step, values)
        if is_number(guess.value)
        and "misprint" not in guess.name  # these come first, but are rare
        and step.variable.allows(guess.value)
        and error(guess.value, right, step.variable) > 0.04
    ]
    if known and chance.random() < 0.85:
        return chance.choice(known[:3])
    return right * chance.uniform(0.8, 0.93)


def _notebook(start: str, records: list[Record], is_cleared: bool = False) -> str:
    def cell(source: str, record: Record | None = None) -> dict[str, Any]:
        outputs = []
        if record and not is_cleared:
            shown = {"text/plain": f"{record.blank} = {record.answer} (synthetic)"}
            outputs = [{"output_type": "display_data", "data": shown, "metadata": {METADATA_KEY: [record.as_dict()]}}]
        return {"cell_type": "code", "execution_count": None, "metadata": {}, "source": source, "outputs": outputs}

    cells = [cell(f"from pneuteach import Line, Worksheet\n\nsheet = {start}")]
    for record in records:
        code = f"sheet.check({record.blank!r}, {record.answer!r})"
        if record.solution:
            code = f"sheet.solution({record.blank!r})\n{code}"
        cells.append(cell(code, record))
    metadata = {"kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}}
    return json.dumps({"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 4}, indent=1)
