"""Mark a class: from files to grades.csv, feedback pages and the class report."""

import os
import statistics
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pneuteach.classroom.answer_table import read_answer_table
from pneuteach.classroom.feedback import feedback_page
from pneuteach.classroom.gradebook import Gradebook
from pneuteach.classroom.graded import Graded
from pneuteach.classroom.owners import StudentWork, work_by_student
from pneuteach.classroom.report import ClassReport
from pneuteach.classroom.results import ResultsFolder
from pneuteach.classroom.roster import Roster, read_roster
from pneuteach.classroom.saved import looks_like_notebook, read_notebook
from pneuteach.classroom.scoring import Scorer, seed_in_words
from pneuteach.classroom.submission import Submission, unreadable
from pneuteach.classroom.uploads import Upload, count_uploads, find_files, read_uploads
from pneuteach.errors import InputError, ReadingWarning
from pneuteach.files import safe_name, write_atomically, write_csv
from pneuteach.problems.origin import Origin
from pneuteach.tutor.notebook_file import HAND_IN_WORD

Track = Callable[[Iterable[Any], str, int], Iterable[Any]]

_GRADES, _REPORT = "grades.csv", "report.html"
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_MOST_FLAGGED_SHOWN = 15
_FEWEST_ASTRAY = 2


@dataclass(frozen=True)
class Summary:
    """`results` are the rows of grades.csv, and `written` says what each file is. `str()` gives a report."""

    results: Sequence[Graded]
    written: dict[Path, str]
    seed: str | None

    def __str__(self) -> str:
        shares = [each.points_out_of(100) for each in self.results if each.score is not None]
        flagged = [each for each in self.results if each.flags]
        lines = [f"Marked {len(shares)} of {len(self.results)}, with {seed_in_words(self.seed)}."]
        if shares:
            lines[0] += f" The median is {statistics.median(shares):.0f} %."
        # A table does not record its seed, so only the marks can show that it was another.
        astray = sum(map(_has_many_errors, self.results))
        if astray >= _FEWEST_ASTRAY and 2 * astray > len(shares):
            lines += ["Most students have many wrong answers. Check that --seed is what you handed out with."]
        if flagged:
            lines += ["", f"Flagged for you to look at: {len(flagged)}"]
        lines += [f"  {each.student}: {flag}" for each in flagged[:_MOST_FLAGGED_SHOWN] for flag in each.flags]
        if len(flagged) > _MOST_FLAGGED_SHOWN:
            lines += [f"  The rest are in {_GRADES}."]
        lines += ["", *(f"{path}: {what}" for path, what in self.written.items())]
        return "\n".join(map(_printable, lines))


def _printable(line: str) -> str:
    """A student's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in line)


def _has_many_errors(result: Graded) -> bool:
    """Another seed's answers go wrong at every step that brings in a given."""
    statuses = [mark.status for mark in result.marks.values() if mark.status != "blank"]
    return 5 * statuses.count("wrong") > len(statuses)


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
    track: Track = lambda items, label, total: items,
) -> Summary:
    """Mark every submission under `paths` against `problem`, write the results into `out`, and sum them up.

    `seed` is the one handed out with, `carried` the share of its marks that a carried answer earns, and `column` the
    one to fill in a `roster` that is an export. `run_for` runs each notebook first, for at most so many seconds.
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

    own_files = {Path(os.path.realpath(path)) for path in (roster, scorer.origin.file) if path}
    files = find_files(paths, lambda path: path in own_files or folder.is_result(path))
    if not files:
        raise InputError(f"There is nothing to mark in {', '.join(map(str, paths))}. Give notebooks, zips or tables.")
    uploads = (upload for path, parts in files.items() for upload in read_uploads(path, parts))
    total = sum(map(count_uploads, files))
    submissions = [each for upload in track(uploads, "Reading", total) for each in _read(upload, scorer)]
    if run_for is not None:
        from pneuteach.classroom.running import run_notebooks

        notebooks = [each for each in submissions if each.code]
        beside = scorer.origin.files_to_run_with()
        for _ in track(run_notebooks(notebooks, run_for, beside), "Running", len(notebooks)):
            pass

    class_work = work_by_student(submissions, students)
    pages = list(_page_names(class_work))
    folder.claim([*names, *pages])
    report, results = ClassReport(scorer.problem), []
    for result, page in zip(track(scorer.score(class_work), "Marking", len(class_work)), pages, strict=True):
        feedback = None
        try:
            if result.marks:
                feedback = feedback_page(result)
        except Exception as error:  # the score stands
            result = replace(result, flags=(*result.flags, f"no feedback page: {error!r:.200}"))
        if feedback:
            write_atomically(out / page, feedback)
            names.append(page)
        report.add(result, page if feedback else None)
        results.append(result)

    _write_grades(out / _GRADES, results, list(scorer.problem.blanks), students)
    write_atomically(out / _REPORT, report.html())
    written = {out / _REPORT: "the class report", out / _GRADES: "the scores and flags"}
    if any(result.marks for result in results):
        written[out / "feedback"] = "a page for each student"
    if gradebook:
        write_atomically(out / gradebook.name, gradebook.filled(results))
        written[out / gradebook.name] = gradebook.describe(scorer.problem)
    folder.tidy(names)
    return Summary(results, written, scorer.seed)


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
            return [read_notebook(upload.parts, upload.data, scorer.problem.blanks)]
        if name.endswith(_TABLES):
            return read_answer_table(upload.parts, upload.data, scorer.problem, scorer.seed)
    except InputError as error:
        return [unreadable(upload.parts, error)]
    except Exception as error:  # whatever one file holds, the rest of the class is marked
        return [unreadable(upload.parts, f"Reading failed with {error!r:.200}.")]
    if name.endswith(".toml"):  # the line file that was handed out with the notebook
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


def _write_grades(path: Path, results: Sequence[Graded], blanks: list[str], roster: Roster | None) -> None:
    """An instructor whose roster has decimal commas has an Excel that expects them."""
    blanks = list(dict.fromkeys([*blanks, *(name for result in results for name in result.marks)]))
    rows = []
    for result in results:
        statuses = {name: mark.status for name, mark in result.marks.items()}
        rows.append([result.student, result.score, result.out_of, " | ".join(result.flags), *map(statuses.get, blanks)])
    decimal_mark = "."
    if roster and roster.table and roster.table.decimal_mark:
        decimal_mark = roster.table.decimal_mark
    write_csv(path, ["student", "score", "out_of", "flags", *blanks], rows, decimal_mark=decimal_mark)
