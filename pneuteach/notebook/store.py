"""The answers of one notebook: those in its saved file, and those given since, which its journal keeps."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from weakref import WeakValueDictionary

from pneuteach.notebook.journal import FOLDER, Journal, saved_at
from pneuteach.notebook.output import kernel_shell
from pneuteach.notebook.whereabouts import (
    Whereabouts,
    file_number,
    find_notebook,
    moved_to,
    name_from_front_end,
    notebooks_in,
    read_saved,
)
from pneuteach.tutor.records import Owner, Record, by_owner, latest

# A form outlives its sheet when the Worksheet cell is run again, and what is typed there must reach the new one.
_OPEN: WeakValueDictionary[object, "Store"] = WeakValueDictionary()


def open_store() -> "Store":
    """The store of the running notebook. Setting PNEUTEACH_REMEMBER to 0 keeps it from using any journal."""
    uses_journal = os.environ.get("PNEUTEACH_REMEMBER") != "0"
    # Once a kernel has found its notebook, no later rename or copy must make it find another.
    this_kernel = kernel_shell(), name_from_front_end(), uses_journal
    if this_kernel in _OPEN:
        return _OPEN[this_kernel]
    found = find_notebook(may_guess=uses_journal)
    if not uses_journal and not found.path:
        return Store(found, uses_journal)
    if kernel_shell() and found.path:
        return _OPEN.setdefault(this_kernel, Store(found, uses_journal))
    return _OPEN.setdefault((found, Path.cwd(), uses_journal), Store(found, uses_journal))


class Store:
    """The answers of the notebook that was `found`. Unless it `uses_journal`, it writes nothing to disk.

    `sheets` has the latest records of each owner, and `saved` those that the notebook's file held when it was read.
    `saved_outputs` names that file's outputs, and `came_from` is the name under which it was last run, if another.
    """

    def __init__(self, found: Whereabouts, uses_journal: bool) -> None:
        self.notebook, self.candidates, self.uses_journal = found.path, found.candidates, uses_journal
        self.folder = found.path.parent if found.path else Path.cwd()
        self.sheets: dict[Owner, dict[str, Record]] = {}
        self.saved: dict[Owner, dict[str, Record]] = {}
        self.saved_outputs: set[str] = set()
        self.came_from = ""
        self._unwritten: list[Record] = []
        self._journalled: set[Owner] = set()
        self._number = file_number(self.notebook) if kernel_shell() else 0

    @property
    def is_lost(self) -> bool:
        """Whether a notebook is running whose file may hold answers, but cannot be found."""
        if self.notebook:
            return not self.notebook.is_file()
        return bool(self.candidates) or (self.uses_journal and bool(kernel_shell()))

    def load(self, owner: Owner) -> None:
        """Read the disk, for a sheet of `owner` that is being opened."""
        if not kernel_shell():  # a script has no page whose ticks must stay true
            self.sheets = by_owner(self._unwritten)
        if self.uses_journal:
            # This run may be saved over any of them, so what they hold must be in their journals first.
            for candidate in self.candidates:
                Store(Whereabouts(candidate), self.uses_journal)._read_notebook(candidate)
        self._follow_rename()
        if self.notebook:
            self._read_notebook(self.notebook)
        if not self.uses_journal or self.candidates or (self.notebook and owner in self._journalled):
            return
        _, records = Journal.nameless(Path.cwd(), owner).read()
        nameless = [record for record in records if record.owner == owner]
        if not self.notebook:
            self._merge(nameless)
        elif nameless and not self._is_answered_elsewhere(owner):
            self.save([*nameless, *self.sheets.get(owner, {}).values()])

    def save(self, records: Sequence[Record]) -> str:
        """Take these records in, and journal them. Returns a warning for the student if that fails."""
        self._follow_rename()
        self._merge(records)
        if self.uses_journal:
            self._unwritten += records
        try:
            if not self.notebook:
                for record in self._unwritten:
                    Journal.nameless(self.folder, record.owner).append([record])
            elif self._unwritten:
                Journal.of(self.notebook).append(self._unwritten, self.notebook)
        except OSError as error:
            return (
                f"This answer will not survive a restart: {FOLDER} cannot be written ({error.strerror}). "
                "Save the notebook."
            )
        self._unwritten = []
        return ""

    def _merge(self, records: Iterable[Record]) -> None:
        for owner, given in by_owner(records).items():
            sheet = self.sheets.get(owner, {})
            earlier = [sheet[name] for name in given if name in sheet]
            self.sheets[owner] = sheet | latest([*earlier, *given.values()])

    def _read_notebook(self, notebook: Path) -> None:
        in_file = self._read_file(notebook)
        journalled = self._read_journal(notebook)
        self._journalled = {record.owner for record in journalled}
        self._merge([*journalled, *in_file])
        already = set(journalled)
        self.save([record for record in in_file if record not in already])

    def _read_file(self, notebook: Path) -> list[Record]:
        """The records in the saved file. It also notes what else the file says."""
        file = read_saved(notebook)
        if file is None:
            self.saved, self.saved_outputs, self.came_from = {}, set(), ""
            return []
        records = file.records
        self.saved, self.saved_outputs = by_owner(records), {output.name for output in file.outputs}
        names = [output.notebook for output in file.outputs if output.notebook]
        self.came_from = names[0] if names and notebook.name not in names else ""
        return records

    def _read_journal(self, notebook: Path) -> list[Record]:
        """The records in the notebook's journal. That of another notebook which had this name is set aside."""
        if not self.uses_journal:
            return []
        heading, records = Journal.of(notebook).read()
        known = set(map(_event, [*records, *self._unwritten]))
        has_unseen_answer = any(each.answer is not None and _event(each) not in known for each in _flat(self.saved))
        is_later_copy = self.came_from and heading.get("begun_from") != saved_at(notebook)
        if records and (has_unseen_answer or is_later_copy):
            Journal.of(notebook).set_aside()
            self.sheets = by_owner(self._unwritten)
            return []
        return records

    def _is_answered_elsewhere(self, owner: Owner) -> bool:
        """Whether another notebook in this folder has answers of `owner`. Those that name no notebook may be its."""
        own = self.notebook and Journal.of(self.notebook).path
        journals = (journal.read() for journal in Journal.all_in(self.folder) if journal.path != own)
        files = (read_saved(path) for path in notebooks_in(self.folder) if path != self.notebook)
        others = [record for heading, records in journals if heading for record in records]
        others += [record for file in files if file for record in file.records]
        return any(record.owner == owner and record.answer is not None for record in others)

    def _follow_rename(self) -> None:
        """The journal goes with its notebook."""
        if not self.notebook or not self._number or file_number(self.notebook) == self._number:
            return
        renamed = moved_to(self.notebook, self._number)
        if renamed and self.uses_journal:
            history: list[Record] = []
            if not self.notebook.exists():
                _, history = Journal.of(self.notebook).read()
            if history:
                Journal.of(self.notebook).set_aside()
            Journal.of(renamed).set_aside()
            self._unwritten += [*history, *_flat(self.sheets)]
        self.notebook = renamed or self.notebook
        self.folder = self.notebook.parent
        self._number = file_number(self.notebook) or self._number


def _event(record: Record) -> tuple[Owner, str, str | None, int]:
    return record.owner, record.blank, record.answer, record.time


def _flat(sheets: dict[Owner, dict[str, Record]]) -> list[Record]:
    return [record for sheet in sheets.values() for record in sheet.values()]
