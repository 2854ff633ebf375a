"""The table of written answers that wait for a mark. Once filled in, it is a table of overrides."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from pneuteach.classroom.graded import Graded
from pneuteach.classroom.overrides.table import COLUMNS, Override, OverrideTable
from pneuteach.errors import InputError
from pneuteach.files import read_table, write_csv
from pneuteach.tutor.personal import normal_id

_HEADER = (*COLUMNS, "out_of", "name", "answer")
_NOT_TYPED = "(Nothing was typed in. Read it on paper.)"


class WrittenTables:
    """written.csv, written-2.csv and so on in `folder`. None is ever replaced, since marks may be typed into it."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        found = sorted(folder.glob("written*.csv"), key=lambda path: (len(path.name), path.name))
        self.paths = list(filter(_keys_in, found))  # another kind of table may have such a name

    def table_for(self, results: Sequence[Graded], overrides: Sequence[Sequence[Override]], decimal_mark: str) -> Path:
        """A table with each unread part of `results` and, since only one table counts, each one's `overrides` too."""
        rows = [row for result, own in zip(results, overrides, strict=True) for row in _rows(result, own)]
        wanted = {_key(student, blank, mark, answer) for student, blank, mark, *_, answer in rows}
        for path in reversed(self.paths):
            if wanted <= _keys_in(path):
                return path
        later = (self._folder / f"written-{number}.csv" for number in itertools.count(2))
        path = next(each for each in itertools.chain([self._folder / "written.csv"], later) if not each.exists())
        rows.sort(key=lambda row: row[1])  # one question's answers are read together
        write_csv(path, _HEADER, (_for_excel(row, decimal_mark) for row in rows), decimal_mark=decimal_mark)
        self.paths.append(path)
        return path

    def with_marks(self) -> Iterator[Path]:
        """The tables that have marks in them."""
        for path in self.paths:
            try:
                if OverrideTable(path).rows:
                    yield path
            except InputError:
                continue


def _rows(result: Graded, overrides: Sequence[Override]) -> Iterator[list[str]]:
    def row(blank: str, mark: str, reason: str, worth: float, answer: str) -> list[str]:
        return [result.student, blank, mark, reason, f"{worth:g}", result.name, answer]

    for each in overrides:
        yield row(each.blank, each.mark, each.reason, each.worth, result.text(each.blank))
    for name in result.unread:
        assert result.problem is not None
        yield row(name, "", "", result.problem.blanks[name].marks, result.text(name) or _NOT_TYPED)


def _for_excel(row: list[str], decimal_mark: str) -> list[str]:
    student, blank, mark, reason, worth, *rest = row
    return [student, blank, mark.replace(".", decimal_mark), reason, worth.replace(".", decimal_mark), *rest]


def _key(student: str, blank: str, mark: str, answer: str) -> tuple[str, str, str]:
    """What makes a row the same after a spreadsheet has saved it: its mark, or else the answer that waits for one."""
    return normal_id(student), blank, normal_id(mark.replace(",", ".") or answer)


def _keys_in(path: Path) -> set[tuple[str, str, str]]:
    try:
        table = read_table(path, expect=_HEADER)
        student, blank, mark, answer = map(table.require, ("student", "blank", "mark", "answer"))
    except InputError:
        return set()
    # A mark that is typed but not yet in force leaves its answer waiting.
    return {_key(row[student], row[blank], typed, row[answer]) for row in table.rows for typed in (row[mark], "")}
