"""The command line: arguments in, exit code out. Each command loads only what it needs."""

import contextlib
import enum
import functools
import json
import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer
from rich.console import Console, JustifyMethod

from pneuteach.errors import InputError, unknown_name

if TYPE_CHECKING:
    from pneuteach.classroom.office_hours import Version
    from pneuteach.line import Line

app = typer.Typer(
    help="A self-checking workbook on pneumatic conveying.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

Item = TypeVar("Item")
_PROBLEM = "A name from pneuteach list, such as hdpe, an exercise file or a line file."
Problem = Annotated[str, typer.Argument(help=_PROBLEM)]
ProblemOrFolder = Annotated[str, typer.Argument(help=f"{_PROBLEM} Or a hand-out: a folder that assign wrote.")]
Student = Annotated[str | None, typer.Option(help="Whose numbers: an id with --seed, or in a hand-out also a name.")]
HandedOutSeed = Annotated[str | None, typer.Option(help="The seed that you handed out with. A hand-out knows its own.")]
LineFile = Annotated[Path, typer.Argument(metavar="LINE.toml", help="A line file.")]
Seed = Annotated[str | None, typer.Option(help="Any word. It switches on personal numbers.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")]
_ROSTER = "The class: a list, a Canvas gradebook or a Moodle grading worksheet."


@app.command()
def start(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where your copy goes.")] = Path("workbook"),
    no_lab: Annotated[bool, typer.Option("--no-lab", help="Copy the lessons, but do not open them.")] = False,
    solutions: Annotated[bool, typer.Option("--solutions", help="Also copy the solved notebooks.")] = False,
) -> None:
    """Copy the lessons to a working folder and open the first. Your own files are never overwritten."""
    from pneuteach.notebook.start import copy_lessons, open_lab

    print(copy_lessons(folder, solutions), flush=True)
    if not no_lab:
        raise typer.Exit(open_lab(folder))


@app.command()
def solve(
    line_file: LineFile,
    method: Annotated[str | None, typer.Option(help='Another method than the file\'s, or "all" to compare.')] = None,
    as_json: AsJson = False,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="zenz-othmer: save the section table.")] = None,
    measured: Annotated[str | None, typer.Option(help="zenz-othmer: find K from this pressure drop.")] = None,
    rig: Annotated[Path | None, typer.Option(metavar="RIG.toml", help="Scale up from this test rig.")] = None,
    runs: Annotated[Path | None, typer.Option(metavar="FILE", help="The rig's runs, as CSV or xlsx.")] = None,
) -> None:
    """Work out a line: its stations, its pressure drop and its verdict."""
    from pneuteach import methods
    from pneuteach.line import Line

    line = Line.load(line_file)
    chosen = (method or line.method).strip().lower()
    is_scale_up = bool(rig or runs) or chosen == "scale-up"
    asks_for_another = bool(method) and chosen != "scale-up"
    if is_scale_up and (rig is None or runs is None or asks_for_another):
        raise InputError("Scale-up needs both --rig RIG.toml and --runs FILE, and no other --method.")
    found: dict[str, float] = {}
    with _naming(line_file):
        if (csv or measured) and (is_scale_up or chosen == "all" or methods.method_name(chosen) != "zenz-othmer"):
            raise InputError("--csv and --measured belong to one method. Add --method zenz-othmer.")
        if chosen == "all" and not is_scale_up:
            _print_comparison(line, as_json)
            return
        if measured:
            from pneuteach.methods.zenz_othmer import find_friction_multiplier

            found["friction_multiplier"] = find_friction_multiplier(line, measured)
            line = line.with_changes({"zenz-othmer.friction_multiplier": found["friction_multiplier"]})
        if rig and runs:
            from pneuteach.methods import scale_up

            result = scale_up.solve(line, rig, runs)
        else:
            result = methods.solve(line, chosen)
        report = result.as_dict() | found
    if csv:
        from pneuteach.methods.zenz_othmer import write_section_table

        if csv.suffix.casefold() != ".csv":
            raise InputError(f"The section table is CSV, so {csv} will not do. End its name in .csv.")
        _protect(csv, b"Equivalent length", "a section table")
        write_section_table(result, csv)
    if as_json:
        print(json.dumps(report, indent=2))
        return
    print(f"{line.title or line_file} ({result.method})\n")
    print_table(result.table(), text_columns=2)
    fitted = [f"The measured drop gives {key} = {value:.3g}." for key, value in found.items()]
    print("", *result.notes, *fitted, repr(result), sep="\n")


def _protect(path: Path, mark: bytes, kind: str) -> None:
    """An earlier output may be replaced, and nothing else."""
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(2000)
        if start and mark not in start:
            raise InputError(f"{path} is there already, and is not {kind}. Choose another name, or move it away.")


def _print_comparison(line: "Line", as_json: bool) -> None:
    from pneuteach.methods.comparison import compare

    comparison = compare(line)
    if not comparison.results:
        raise InputError("\n".join(["No method gives a result.", *comparison.remarks]))
    print(json.dumps(comparison.as_dict(), indent=2) if as_json else repr(comparison))


class Question(enum.StrEnum):
    """What `pneuteach design` can find."""

    rate = "rate"
    gas = "gas"
    pipe = "pipe"
    step = "step"


@app.command()
def design(
    line_file: LineFile,
    question: Annotated[Question, typer.Argument(help="What to find.")],
    method: Annotated[str | None, typer.Option(help="Another method than the file's.")] = None,
    margin: Annotated[float | None, typer.Option(help="Over saltation and choking. The file's, or else 1.5.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find the largest solids rate, the gas needed, the smallest pipe, or where to step the diameter."""
    from pneuteach.line import Line
    from pneuteach.methods import sizing

    ask = {
        Question.rate: sizing.largest_solids_rate,
        Question.gas: sizing.gas_flow_needed,
        Question.pipe: sizing.smallest_pipe,
        Question.step: sizing.where_to_step,
    }[question]
    line = Line.load(line_file)
    with _naming(line_file):
        answer = ask(line, method, margin)
    print(json.dumps(answer.as_dict(), indent=2) if as_json else repr(answer))


@contextlib.contextmanager
def _naming(path: Path) -> Iterator[None]:
    """A method knows the line but not its file."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@app.command("list")
def list_problems(as_json: Annotated[bool, typer.Option("--json", help="Print a JSON list.")] = False) -> None:
    """Show what can be set: the lessons and the short exercises."""
    from pneuteach import problems

    catalogue = problems.catalogue()
    if as_json:
        fields = "name", "title", "minutes", "needs"
        print(json.dumps([{field: getattr(each, field) for field in fields} for each in catalogue], indent=2))
        return
    rows = [[each.name, each.title, ", ".join(each.needs), str(each.minutes or "")] for each in catalogue]
    print_table([["Name", "Title", "Needed first", "Minutes"], *rows], text_columns=3)
    print("\nAny of these names will do for key, check, assign and grade. So will your own exercise file or line file.")


@app.command()
def key(
    problem: ProblemOrFolder,
    student: Student = None,
    seed: HandedOutSeed = None,
    as_json: AsJson = False,
    out: Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write a worked solution to print.")] = None,
) -> None:
    """Print a problem's givens and answers, or write its worked solution. It says whose numbers they are."""
    from pneuteach.classroom.office_hours import find_version

    version = find_version(problem, student, seed)
    _warn(version.warnings)
    if out is not None:
        _write_key(version, out)
    if as_json:
        print(version.whose, file=sys.stderr)
        print(json.dumps(version.as_dict(), indent=2))
    elif out is not None:
        print(f"Wrote the worked solution to {out}\n{version.whose}")
    else:
        print(f"{version.problem.title}\n{version.whose}")
        _print_key(version)


def _write_key(version: "Version", out: Path) -> None:
    from pneuteach.classroom.drawing import opening_drawing
    from pneuteach.classroom.pages.exam import mark_scheme
    from pneuteach.classroom.pages.key import key_page
    from pneuteach.files import write_atomically

    if out.suffix.casefold() not in (".html", ".htm"):
        raise InputError(f"The worked solution is a web page, so {out} will not do. End its name in .html.")
    _protect(out, b"<title>Key: ", "a worked solution")
    drawing = opening_drawing(version.origin, version.problem)
    page = mark_scheme if version.is_exam else key_page
    write_atomically(out, page(version.problem, version.student, version.seed, drawing))


def _print_key(version: "Version") -> None:
    from pneuteach.classroom.graded import full_marks, is_weighted
    from pneuteach.shown import given_text
    from pneuteach.tutor.blanks import Written

    problem = version.problem
    if problem.givens:
        print()
        print_table(
            [["Given", "Value"], *([name, given_text(each.quantity)] for name, each in problem.givens.items())], 2
        )
    written = [name for name, blank in problem.blanks.items() if isinstance(blank, Written)]
    answers = {name: f"{problem.answer(name)}" for name in problem.blanks} | dict.fromkeys(written, "in words")
    columns = {"Blank": list(answers), "Answer": list(answers.values())}
    if version.is_exam:
        letters = version.letters()
        columns = {"Part": [f"({letters[name]})" if name in letters else "" for name in answers], **columns}
    text_columns = len(columns)
    if is_weighted(problem):
        columns["Marks"] = [f"{blank.marks:g}" for blank in problem.blanks.values()]
    print()
    print_table([list(columns), *zip(*columns.values(), strict=True)], text_columns)
    if is_weighted(problem):
        print(f"\nMarks in all: {full_marks(problem):g}")
    for name in written:
        print(f"\nModel answer to {name}: {str(problem.answer(name)).strip() or 'none was written.'}")


# An answer may start with a minus sign.
@app.command(context_settings={"ignore_unknown_options": True})
def check(
    problem: ProblemOrFolder,
    blank: Annotated[str, typer.Argument(help="The blank's name, or its letter on an exam paper.")],
    answer: Annotated[list[str], typer.Argument(help="As on the paper: 14.88 psia, a choice, or a formula in quotes.")],
    student: Student = None,
    seed: HandedOutSeed = None,
    earlier: Annotated[
        list[str] | None,
        typer.Option(metavar="BLANK=ANSWER", help="The student's answer to an earlier blank. It may be repeated."),
    ] = None,
) -> None:
    """Give the verdict and the message that a student would get for one answer. Nothing is recorded."""
    from pneuteach.classroom.office_hours import check, find_version

    for word in (problem, blank, *answer):
        if word.startswith("--"):
            raise InputError(unknown_name(word.partition("=")[0], ["--student", "--seed", "--earlier"], "option"))
    version = find_version(problem, student, seed)
    _warn(version.warnings)
    verdict = check(version, blank, " ".join(answer), earlier or ())
    print(f"{version.problem.title}\n{version.whose}\n\n{verdict}")


@app.command()
def assign(
    problem: Annotated[str, typer.Argument(help=f"{_PROBLEM} To add a late student, the hand-out folder will do.")],
    roster: Annotated[Path, typer.Option(metavar="FILE", help=_ROSTER)],
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="The hand-out folder to write.")] = None,
    seed: Seed = None,
    exam: Annotated[
        bool, typer.Option("--exam", help="Papers with no formulas, mark schemes, and notebooks that only record.")
    ] = False,
) -> None:
    """Write a notebook and a sheet for each student, and the keys, into a folder that remembers how to mark them."""
    from pneuteach.classroom.assign import assign
    from pneuteach.classroom.hand_out.opened import open_hand_out
    from pneuteach.classroom.roster import read_roster

    hand_out = open_hand_out(problem, prefer_folder=out is None)
    if hand_out:
        _warn(hand_out.notes)
        seed, exam, out = hand_out.seed(seed), exam or hand_out.memory.exam, out or hand_out.folder
    if out is None:
        raise InputError("Say which folder to write into, as in --out week7.")
    print(assign(hand_out.origin if hand_out else problem, read_roster(roster), out, seed, exam))


@app.command()
def grade(
    problem: ProblemOrFolder,
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="PATH...", help="Hand-in files, notebooks, folders, zips or tables."),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder to write into. For a hand-out, results inside it.")
    ] = None,
    roster: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=f"{_ROSTER} An export is filled in. It replaces a hand-out's own."),
    ] = None,
    seed: HandedOutSeed = None,
    carried: Annotated[float, typer.Option(help="Credit for right working on an earlier error, from 0 to 1.")] = 1,
    overrides: Annotated[
        list[Path] | None,  # or a second table would silently take the first one's place
        typer.Option(metavar="TABLE", help="Your own marks, with the columns student, blank, mark and reason."),
    ] = None,
    column: Annotated[str | None, typer.Option(help="The assignment to fill in, if your export has several.")] = None,
    run: Annotated[bool, typer.Option("--run", help="Run each notebook first. This runs students' code.")] = False,
    timeout: Annotated[float, typer.Option(help="With --run, the seconds that one notebook may take.")] = 60,
) -> None:
    """Mark a class. Writes grades.csv, a feedback page for each student and a class report."""
    from pneuteach.classroom.grade import grade
    from pneuteach.classroom.hand_out.opened import open_hand_out
    from pneuteach.classroom.hand_out.own_files import without_own_files

    if overrides and len(overrides) > 1:
        raise InputError("--overrides takes one table. Copy the rows of the others into it.")
    hand_out = open_hand_out(problem, prefer_folder=out is None)
    paths = paths or []
    notes: list[str] = []
    if hand_out:
        seed, roster, out = hand_out.seed(seed), roster or hand_out.roster_file(), out or hand_out.folder / "results"
        paths, passed_over = without_own_files(hand_out, paths)
        notes = [*hand_out.notes, *passed_over]
    if not paths and not overrides:
        _warn(notes)
        raise InputError("There is nothing to mark. Give notebooks, zips or tables, or your own marks as --overrides.")
    if out is None:
        raise InputError("Say where the results go, as in --out results, or name the folder that assign wrote.")
    if run:
        from pneuteach.classroom.sandbox import notice

        print(notice(), flush=True)
    run_for = timeout if run else None
    summary = grade(
        hand_out.origin_to_run() if hand_out else problem,
        paths,
        out,
        roster=roster,
        seed=seed,
        carried=carried,
        overrides=overrides[0] if overrides else None,
        column=column,
        run_for=run_for,
        track=_with_progress_bar,
    )
    print(summary, flush=True)
    _warn(notes)  # last, where a long list of flags cannot push them out of sight


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Warning: {message}", file=sys.stderr, flush=True)


@app.command()
def demo_class(
    problem: Problem,
    out: Out,
    students: Annotated[int, typer.Option(help="How many are on the roster.")] = 30,
    seed: Seed = None,
) -> None:
    """Make a synthetic class to try grading on: a roster, and notebooks with mistakes and bad files among them."""
    from pneuteach.classroom.demo import demo_class

    print(demo_class(problem, out, students, seed))


def _with_progress_bar(items: Iterable[Item], label: str, total: int) -> Iterator[Item]:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = label.ljust(7), BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(elapsed_when_finished=True)
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=5) as progress:
        bar, done = progress.add_task(label, total=total), 0
        for done, item in enumerate(items, 1):
            yield item
            progress.update(bar, completed=done, total=max(done, total))  # a zip may hold more zips
        progress.update(bar, total=done)


def print_table(rows: Sequence[Sequence[str]], text_columns: int) -> None:
    """Print `rows`, of which the first holds the headings. Columns after the first `text_columns` are numbers."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(rows[0]):
        justify: JustifyMethod = "left" if index < text_columns else "right"
        table.add_column(heading.replace(" (", "\n("), justify=justify, overflow="fold")
    for row in rows[1:]:
        table.add_row(*row)
    Console(markup=False, emoji=False, highlight=False).print(table)


def _show_warning(shown: set[str], message: Warning | str, *_: object, **__: object) -> None:
    if str(message) not in shown:  # a file may be read more than once
        shown.add(str(message))
        _warn([str(message)])


def main() -> None:
    """Run the command in `sys.argv`. A fault in the input is one plain message, and the exit code 2."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a console with an old code page lacks ✓ and ρ
            stream.reconfigure(errors="replace")
    warnings.showwarning = functools.partial(_show_warning, set())
    try:
        app(prog_name="pneuteach")
    except (InputError, OSError) as error:
        cause = str(error)
        if isinstance(error, OSError) and error.filename:
            cause = f"{error.filename}: {error.strerror}"
        print(f"Error: {cause}", file=sys.stderr)
        sys.exit(2)
