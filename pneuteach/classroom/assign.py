"""Write what a class is handed: notebooks, sheets to print and an answer table, with the keys apart."""

import os
from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.progress import track

from pneuteach import problems
from pneuteach.classroom.drawing import opening_drawing
from pneuteach.classroom.key import key_page
from pneuteach.classroom.notebooks import student_notebook
from pneuteach.classroom.render import counted
from pneuteach.classroom.roster import Roster, Student
from pneuteach.classroom.sheets import sheet, sheets_page
from pneuteach.errors import InputError
from pneuteach.files import safe_name, write_atomically
from pneuteach.files.delimited import as_csv
from pneuteach.problems.origin import Origin
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem

_KEPT_LISTED = 8


def assign(problem: str | Origin, roster: Roster, out: Path, seed: str | None = None) -> str:
    """Write the files that `out` lacks, and return a report. A file that is there already is never changed.

    `problem` is a lesson's name or the path of a file. With a `seed`, each student on `roster` gets personal numbers.
    """
    out = Path(out)
    seed = seed.strip() if seed and normal_id(seed) else None
    origin = problems.find_origin(problem)
    common = origin.load()
    if seed:
        versions = [(student, origin.build(student.id, seed)) for student in roster]
    else:
        versions = [(student, common) for student in roster]
    if not versions:
        raise InputError("The roster has no students. Give each one a row, under a header such as: student, name.")
    for student, version in versions:
        key = out / _key_path(student)
        if os.path.lexists(key) and not _holds(key, _key(origin, version, student, seed)):
            raise InputError(
                f"{out} already holds another hand-out: {key} is not the key of this problem and seed. "
                "Nothing was written. Choose another folder for --out."
            )
    kept = []
    for path, content in _files(origin, common, versions, seed):
        if not os.path.lexists(out / path):
            write_atomically(out / path, content)
        elif not _holds(out / path, content):
            kept.append(path)
    return _report(common, len(versions), out, seed, kept)


def _key(origin: Origin, version: Problem, student: Student, seed: str | None) -> str:
    return key_page(version, student.id, seed, opening_drawing(origin, version))


def _key_path(student: Student) -> Path:
    return Path("keys", f"{safe_name(student.id)}.html")


def _holds(path: Path, content: str | bytes) -> bool:
    if isinstance(content, str):
        content = content.encode("utf-8", "replace")
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def _files(
    origin: Origin, common: Problem, versions: list[tuple[Student, Problem]], seed: str | None
) -> Iterator[tuple[Path, str | bytes]]:
    data = origin.files_to_hand_out()
    sheets = []
    console = Console(stderr=True)
    for student, version in track(
        versions, "Writing", console=console, transient=True, disable=not console.is_terminal
    ):
        name = safe_name(student.id)
        yield _key_path(student), _key(origin, version, student, seed)
        yield Path("notebooks", f"{name}.ipynb"), student_notebook(origin, version, student, seed)
        sheets.append(sheet(version, student, opening_drawing(origin, version)))
        yield Path("sheets", f"{name}.html"), sheets_page(f"{version.title}: {student.id}", sheets[-1:])
    for path, content in data.items():
        yield "notebooks" / path, content
    yield Path("all-sheets.html"), sheets_page(common.title, sheets)
    yield from _answer_tables(versions)


def _answer_tables(versions: list[tuple[Student, Problem]]) -> Iterator[tuple[Path, str]]:
    """The empty table for answers worked on paper, and the same table filled in."""
    # Personal numbers can move a line's tightest spot, and with it the name of a blank.
    units = {name: version.unit(name) for _, version in versions for name in version.blanks}
    header = ["student", *(f"{name} ({unit})" if unit else name for name, unit in units.items())]
    yield Path("answers.csv"), as_csv(header, ([student.id, *[None] * len(units)] for student, _ in versions))
    keys = ([student.id, *(_key_cell(version, name) for name in units)] for student, version in versions)
    yield Path("keys", "answers.csv"), as_csv(header, keys)


def _key_cell(problem: Problem, name: str) -> float | str | None:
    if name not in problem.blanks:
        return None
    answer = problem.answer(name)
    if isinstance(answer, str):
        return answer
    calculation = problem.calculation
    value = calculation.entries[name].variable.to_quantity(calculation.values[name], calculation.system)
    return float(f"{value.magnitude:.6g}")


def _report(problem: Problem, students: int, out: Path, seed: str | None, kept: list[Path]) -> str:
    places = {
        "notebooks": "a notebook for each student",
        "sheets": "a sheet to print for each student",
        "all-sheets.html": "every sheet, to print in one go",
        "answers.csv": "an empty table, for answers worked on paper",
        "keys": "worked solutions and a filled table. Keep this folder to yourself",
    }
    if any(path.suffix != ".ipynb" for path in (out / "notebooks").glob("[!.]*")):
        places["notebooks"] += ", and data to hand out beside it"
    lines = [
        f"{problem.title}: {counted(len(problem.blanks), 'blank')} for {counted(students, 'student')}, in {out}",
        *(f"  {place:<17}{what}" for place, what in places.items()),
    ]
    if seed:
        lines.append(f"The numbers are personal. Grade with the same seed: {seed}")
    else:
        lines.append("Everyone has the same numbers. For personal ones, add --seed with any word.")
    if kept:
        lines.append(f"Kept {counted(len(kept), 'file')} that differed. To have one written anew, move it away first:")
        lines += [f"  {path}" for path in kept[:_KEPT_LISTED]]
    if len(kept) > _KEPT_LISTED:
        lines.append(f"  and {len(kept) - _KEPT_LISTED} more")
    return "\n".join(lines)
