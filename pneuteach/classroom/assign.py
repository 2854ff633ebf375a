"""Write what a class is handed: notebooks, sheets to print and an answer table, with the keys apart."""

import os
from collections.abc import Iterator
from pathlib import Path

from rich.console import Console
from rich.progress import track

from pneuteach import problems
from pneuteach.classroom.drawing import opening_drawing
from pneuteach.classroom.graded import full_marks
from pneuteach.classroom.hand_out.memory import KEYS
from pneuteach.classroom.hand_out.remembering import Remembering, holds
from pneuteach.classroom.hand_out.spread import cautions, spread
from pneuteach.classroom.notebooks import exam_notebook, student_notebook
from pneuteach.classroom.pages.exam import mark_scheme, paper
from pneuteach.classroom.pages.key import key_page
from pneuteach.classroom.pages.sheets import sheet, sheets_page
from pneuteach.classroom.render import counted
from pneuteach.classroom.roster import Roster, Student
from pneuteach.classroom.submission import listed
from pneuteach.errors import InputError
from pneuteach.files import safe_name, write_atomically
from pneuteach.files.delimited import as_csv
from pneuteach.problems.origin import Origin
from pneuteach.problems.registry import lesson_name
from pneuteach.tutor.blanks import Written
from pneuteach.tutor.personal import normal_id
from pneuteach.tutor.problem import Problem

Versions = list[tuple[Student, Problem]]

_KEPT_LISTED = 8
_COMPUTABLE = (
    "A student's machine can compute this key. The solutions of our lessons, of the book's exercises and of\n"
    "exercises based on them ship with the package, as do the methods for a line file. Set this exam on paper,\n"
    "or write an exercise of your own with no based_on, of which that is not so."
)
_SEALED = (
    "This exercise is your own, so nothing on a student's machine can compute its key, as long as you\n"
    "keep its file and keys/ to yourself. That is not so for our lessons, the book's exercises, line\n"
    "files or exercises based on them, whose solutions or methods ship with the package."
)


def assign(problem: str | Origin, roster: Roster, out: Path, seed: str | None = None, exam: bool = False) -> str:
    """Write the files that `out` lacks, and return a report. Of what is there already, only the memory is changed.

    `problem` is a problem's name or the path of a file. With a `seed`, each student on `roster` gets personal numbers.
    An `exam` has papers, mark schemes and notebooks that judge nothing.
    """
    out = Path(out)
    seed = seed.strip() if seed and normal_id(seed) else None
    origin = problems.find_origin(problem)
    common = origin.load()
    if not len(roster):
        raise InputError("The roster has no students. Give each one a row, under a header such as: student, name.")
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Give --out the name of a folder.")
    versions = _personal(origin, roster, seed) if seed else [(student, common) for student in roster]
    remembering = Remembering(out, origin, seed, exam)
    # All is made before anything is written, so that a refusal leaves no half of a hand-out.
    files = {path: _as_bytes(content) for path, content in _files(origin, common, versions, seed, exam)}
    remembering.save(roster, files)
    kept = []
    for path, content in files.items():
        if not os.path.lexists(out / path):
            write_atomically(out / path, content)
        elif not holds(out / path, content):
            kept.append(path)

    by_id = {student.id: version for student, version in versions}
    paragraphs = [
        _contents(common, len(versions), out, exam),
        spread(by_id, seed),
        cautions(by_id),
        [*remembering.notes, *_kept(kept)],
        [_COMPUTABLE if origin.is_computable_by_students else _SEALED] if exam else [],
        [f"The folder remembers the problem, the seed and the roster. Mark with:\n  {_grade_command(out)}"],
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _personal(origin: Origin, roster: Roster, seed: str) -> Versions:
    versions, faults = [], {}
    for student in roster:
        try:
            versions.append((student, origin.load(student.id, seed)))
        except InputError as error:
            faults[student.id] = error
    if faults:
        first = next(iter(faults.values()))
        raise type(first)(f"{first}\nThe numbers of {listed(list(faults), 8)} cannot be set. Nothing was written.")
    return versions


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def _files(
    origin: Origin, common: Problem, versions: Versions, seed: str | None, exam: bool
) -> Iterator[tuple[Path, str | bytes]]:
    sheets = []
    console = Console(stderr=True)
    for student, version in track(
        versions, "Writing", console=console, transient=True, disable=not console.is_terminal
    ):
        name, drawing = safe_name(student.id), opening_drawing(origin, version)
        if exam:
            key = mark_scheme(version, student.id, seed, drawing)
            notebook = exam_notebook(origin, version, student)
            sheets.append(paper(version, student, drawing))
        else:
            key = key_page(version, student.id, seed, drawing)
            notebook = student_notebook(origin, version, student, seed)
            sheets.append(sheet(version, student, drawing))
        yield KEYS / f"{name}.html", key
        yield Path("notebooks", f"{name}.ipynb"), notebook
        yield Path("sheets", f"{name}.html"), sheets_page(f"{version.title}: {student.id}", sheets[-1:])
    if not exam:  # an exam's notebook reads no file
        for path, content in origin.files_to_hand_out().items():
            yield "notebooks" / path, content
    yield Path("all-sheets.html"), sheets_page(common.title, sheets)
    yield from _answer_tables(versions)


def _answer_tables(versions: Versions) -> Iterator[tuple[Path, str]]:
    """The empty table for answers worked on paper, and the same table filled in."""
    # Personal numbers can move a line's tightest spot, and with it the name of a blank.
    units = {
        name: version.unit(name)
        for _, version in versions
        for name, blank in version.blanks.items()
        if not isinstance(blank, Written)
    }
    header = ["student", *(f"{name} ({unit})" if unit else name for name, unit in units.items())]
    yield Path("answers.csv"), as_csv(header, ([student.id, *[None] * len(units)] for student, _ in versions))
    keys = ([student.id, *(_key_cell(version, name) for name in units)] for student, version in versions)
    yield KEYS / "answers.csv", as_csv(header, keys)


def _key_cell(problem: Problem, name: str) -> float | str | None:
    if name not in problem.blanks:
        return None
    answer = problem.answer(name)
    if isinstance(answer, str):
        return answer
    calculation = problem.calculation
    value = calculation.entries[name].variable.to_quantity(calculation.values[name], calculation.system)
    return float(f"{value.magnitude:.6g}")


def _contents(problem: Problem, students: int, out: Path, exam: bool) -> list[str]:
    page, keys = ("paper", "mark schemes") if exam else ("sheet", "worked solutions")
    places = {
        "notebooks": "a notebook for each student",
        "sheets": f"a {page} to print for each student",
        "all-sheets.html": f"every {page}, to print in one go",
        "answers.csv": "an empty table, for answers worked on paper",
        "keys": f"{keys}, a filled table and the folder's memory. Keep this folder to yourself",
    }
    if exam:
        places["notebooks"] += ", which records answers and judges none"
    elif any(path.suffix != ".ipynb" for path in (out / "notebooks").glob("[!.]*")):
        places["notebooks"] += ", and data to hand out beside it"
    worth = f"{counted(len(problem.blanks), 'blank')} worth {counted(full_marks(problem), 'mark')}"
    return [
        f"{problem.title}: {worth}, for {counted(students, 'student')}, in {out}",
        *(f"  {place:<17}{what}" for place, what in places.items()),
    ]


def _kept(kept: list[Path]) -> Iterator[str]:
    if kept:
        yield f"Kept {counted(len(kept), 'file')} that differed. To have one written anew, move it away first:"
    # The files of the whole class come first, since a late student is missing from them.
    kept = sorted(kept, key=lambda path: path.name not in ("all-sheets.html", "answers.csv"))
    yield from (f"  {path}" for path in kept[:_KEPT_LISTED])
    if len(kept) > _KEPT_LISTED:
        yield f"  and {len(kept) - _KEPT_LISTED} more"


def _grade_command(out: Path) -> str:
    folder = f"./{out}" if lesson_name(str(out)) else str(out)
    if " " in folder:
        folder = f'"{folder}"'
    return f"pneuteach grade {folder} SUBMISSIONS"
