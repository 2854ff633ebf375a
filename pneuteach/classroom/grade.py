"""Mark a class: from files to grades.csv, feedback pages and the class report."""

import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pneuteach.classroom.answer_table import read_answer_table
from pneuteach.classroom.gradebook import Gradebook
from pneuteach.classroom.graded import NOT_FINAL, Graded
from pneuteach.classroom.overrides import last_table
from pneuteach.classroom.overrides.applying import doubts, overridden
from pneuteach.classroom.overrides.table import Override, OverrideTable
from pneuteach.classroom.overrides.written import WrittenTables
from pneuteach.classroom.owners import StudentWork, work_by_student
from pneuteach.classroom.pages.feedback import feedback_page
from pneuteach.classroom.render import counted
from pneuteach.classroom.report import ClassReport
from pneuteach.classroom.results import ResultsFolder
from pneuteach.classroom.roster import Roster, read_roster
from pneuteach.classroom.saved import looks_like_notebook, read_notebook
from pneuteach.classroom.scoring import Scorer
from pneuteach.classroom.submission import Submission, listed, unreadable
from pneuteach.classroom.summary import Summary
from pneuteach.classroom.uploads import Upload, count_uploads, find_files, read_uploads
from pneuteach.classroom.wrong_seed import doubt_about_seed
from pneuteach.errors import InputError, ReadingWarning
from pneuteach.files import safe_name, write_atomically, write_csv
from pneuteach.problems.origin import Origin
from pneuteach.tutor.notebook_file import HAND_IN_WORD

Track = Callable[[Iterable[Any], str, int], Iterable[Any]]

_GRADES, _REPORT = "grades.csv", "report.html"
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def grade(
    problem: str | Origin,
    paths: Sequence[Path],
    out: Path,
    *,
    roster: Path | None = None,
    seed: str | None = None,
    carried: float = 1,
    column: str | None = None,
    run_for: float | None = None,
    overrides: Path | None = None,
    track: Track = lambda items, label, total: items,
) -> Summary:
    """Mark every submission under `paths` against `problem`, write the results into `out`, and sum them up.

    `seed` is the one handed out with, `carried` the share of its marks that a carried answer earns, and `column` the
    one to fill in a `roster` that is an export. `run_for` runs each notebook first, for at most so many seconds.
    `overrides` is a table of marks to set or change. Without it, the one that `out` was last marked with is used.
    `track(items, label, total)` may show progress.
    """
    scorer = Scorer(problem, seed, carried)
    students = read_roster(roster) if roster else None
    gradebook = _gradebook(students, column)
    folder = ResultsFolder(out)
    names = [_GRADES, _REPORT]
    if gradebook:
        names.append(gradebook.name)
    folder.check_free(names)

    overrides, remarks = last_table.table_to_use(out, scorer.problem.name, overrides)
    table = OverrideTable(overrides) if overrides else None

    own_files = {Path(os.path.realpath(path)) for path in (roster, scorer.origin.file, overrides) if path}
    files = find_files(paths, lambda path: path in own_files or folder.is_result(path))
    if not files and not (table and students):
        raise InputError(f"There is nothing to mark in {', '.join(map(str, paths))}. Give notebooks, zips or tables.")
    class_work = work_by_student(_submissions(files, scorer, run_for, track), students)
    own_overrides: list[list[Override]] = [[] for _ in class_work]
    if table:
        own_overrides = table.by_student(class_work, scorer.version_or_default)

    pages = list(_page_names(class_work))
    folder.claim([*names, *pages])
    if table:
        last_table.remember(out, scorer.problem.name, table.path)
    report, results = ClassReport(scorer.problem), []
    scored = track(scorer.score(class_work), "Marking", len(class_work))
    for result, own, page in zip(scored, own_overrides, pages, strict=True):
        result = _flagged_if_unread(overridden(result, own, scorer.problem, carried))
        result, has_page = _write_feedback(out / page, result)
        if has_page:
            names.append(page)
        report.add(result, page if has_page else None)
        results.append(result)

    _write_grades(out / _GRADES, results, list(scorer.problem.blanks), _decimal_mark(students))
    write_atomically(out / _REPORT, report.html())
    written = {out / _REPORT: "the class report", out / _GRADES: "the scores and flags"}
    if any(result.score is not None for result in results):
        written[out / "feedback"] = "a page for each student"
    if gradebook:
        write_atomically(out / gradebook.name, gradebook.filled(results))
        written[out / gradebook.name] = gradebook.describe(scorer.problem, results)
    to_read = WrittenTables(out)
    if table:
        remarks = _on_overrides(table, remarks, results)
    else:
        remarks += [f"The marks in {path} were not used. Give it as --overrides." for path in to_read.with_marks()]
    if any(result.unread for result in results):
        path = to_read.table_for(results, own_overrides, _decimal_mark(students))
        written[path] = "the written answers. Fill in their marks, and grade again with it as --overrides"
        if table and table.rows and path.resolve() != table.path.resolve():
            written[path] += f". It has the rows of {table.path} too"
    folder.tidy([*names, *(path.name for path in to_read.paths)])
    if doubt := doubt_about_seed(results, scorer.origin, scorer.seed):
        remarks.insert(0, doubt)
    return Summary(results, written, scorer.seed, remarks)


def _submissions(
    files: dict[Path, tuple[str, ...]], scorer: Scorer, run_for: float | None, track: Track
) -> list[Submission]:
    uploads = (upload for path, parts in files.items() for upload in read_uploads(path, parts))
    total = sum(map(count_uploads, files))
    # An exercise's picture may come back with the work, or lie in the same folder.
    handed_out = list(scorer.origin.files_to_run_with().values()) if scorer.origin.file else []
    submissions = []
    for upload in track(uploads, "Reading", total):
        if upload.data not in handed_out:
            submissions += _read(upload, scorer)
    if run_for is not None:
        from pneuteach.classroom.running import run_notebooks

        notebooks = [each for each in submissions if each.code]
        beside = scorer.origin.files_to_run_with()
        for _ in track(run_notebooks(notebooks, run_for, beside), "Running", len(notebooks)):
            pass
    return submissions


def _flagged_if_unread(result: Graded) -> Graded:
    if not result.unread:
        return result
    return replace(result, flags=(*result.flags, f"{NOT_FINAL}: {listed(list(result.unread))} must still be marked."))


def _write_feedback(path: Path, result: Graded) -> tuple[Graded, bool]:
    """The result with a flag if its page failed, and whether there is a page."""
    if result.score is None:
        return result, False
    try:
        page = feedback_page(result)
    except Exception as error:  # the score stands
        return replace(result, flags=(*result.flags, f"no feedback page: {error!r:.200}")), False
    write_atomically(path, page)
    return result, True


def _on_overrides(table: OverrideTable, remarks: list[str], results: Sequence[Graded]) -> list[str]:
    changes = [len(result.changes) for result in results if result.changes]
    used = f"Used {counted(sum(changes), 'override')} from {table.path}, for {counted(len(changes), 'student')}."
    details = [*remarks, *table.remarks(), *(doubt for result in results for doubt in doubts(result))]
    return [used, *(f"  {line}" for line in details)]


def _gradebook(roster: Roster | None, column: str | None) -> Gradebook | None:
    if roster is None or roster.system == "plain":
        if column is not None:
            raise InputError("--column names a column of a Canvas or Moodle export. Give that export as --roster.")
        return None
    try:
        return Gradebook(roster, column)
    except InputError as error:
        if column is not None:
            raise
        warnings.warn(f"Your export was not filled in. {error}", ReadingWarning, stacklevel=3)
        return None


def _read(upload: Upload, scorer: Scorer) -> list[Submission]:
    name = upload.parts[-1].casefold()
    try:
        if upload.fault:
            raise InputError(upload.fault)
        if name.endswith((".ipynb", f"{HAND_IN_WORD}.json")) or looks_like_notebook(upload.data):
            required = [name for name, blank in scorer.problem.blanks.items() if blank.marks]
            return [read_notebook(upload.parts, upload.data, required)]
        if name.endswith(_TABLES):
            return read_answer_table(upload.parts, upload.data, scorer.problem, scorer.seed)
    except InputError as error:
        return [unreadable(upload.parts, error)]
    except Exception as error:  # whatever one file holds, the rest of the class is marked
        return [unreadable(upload.parts, f"Reading failed with {error!r:.200}.")]
    if name.endswith(".toml"):  # the line file or exercise file that was handed out with the notebook
        return []
    reason = "It is not a notebook, a hand-in file or a table. Ask for the file from sheet.hand_in()."
    return [unreadable(upload.parts, reason, is_stray=True)]


def _page_names(class_work: Sequence[StudentWork]) -> Iterator[str]:
    uses: Counter[str] = Counter()
    for work in class_work:
        name = safe_name(work.student.id)
        uses[name] += 1
        if uses[name] > 1:
            name = f"{name}~{uses[name]}"
        yield f"feedback/{name}.html"


def _decimal_mark(roster: Roster | None) -> str:
    """An instructor whose roster has decimal commas has an Excel that expects them."""
    if roster and roster.table and roster.table.decimal_mark:
        return roster.table.decimal_mark
    return "."


def _write_grades(path: Path, results: Sequence[Graded], blanks: list[str], decimal_mark: str) -> None:
    blanks = list(dict.fromkeys([*blanks, *(name for result in results for name in result.marks)]))
    header, rows = ["student", "score", "out_of", "flags", *blanks], []
    for result in results:
        statuses = {name: mark.status for name, mark in result.marks.items()}
        rows.append([result.student, result.score, result.out_of, " | ".join(result.flags), *map(statuses.get, blanks)])
    if any(result.changes for result in results):
        header.append("overrides used")
        for row, result in zip(rows, results, strict=True):
            row.append(" | ".join(map(str, result.changes)))
    write_csv(path, header, rows, decimal_mark=decimal_mark)
