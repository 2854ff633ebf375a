"""The hand-in file of one sheet: where it goes, and what the student is told of it."""

import base64
import itertools
import os
import tempfile
from collections.abc import Collection, Iterator
from html import escape
from pathlib import Path
from urllib.parse import quote

from pneuteach.errors import InputError
from pneuteach.files import safe_name, write_atomically
from pneuteach.notebook.answers import Answers
from pneuteach.notebook.feedback import Notice
from pneuteach.notebook.progress import Progress
from pneuteach.notebook.whereabouts import read_saved
from pneuteach.tutor.notebook_file import HAND_IN_WORD, NotebookFile, hand_in_text
from pneuteach.tutor.records import Owner, has_tried


def written_before(answers: Answers) -> bool:
    """Whether this sheet has a hand-in file already, which must not fall behind."""
    return answers.owner in _replaceable(answers).values()


def write_hand_in(answers: Answers, in_use: Collection[Path | None]) -> Path:
    """Write the hand-in file beside the notebook, or else in a temporary folder, and return its path.

    The files `in_use` are those of the notebook's other sheets.
    """
    path = _path(answers, in_use)
    try:
        write_atomically(path, _content(answers))
    except InputError:
        path = Path(tempfile.mkdtemp(prefix="pneuteach-"), path.name)
        write_atomically(path, _content(answers))
    return path


def hand_in_notice(answers: Answers, path: Path, offers: list[str]) -> Notice:
    """What the student is told of the file at `path`, with the lines of any `offers`, and a link to download it."""
    problem, store = answers.problem, answers.store
    is_beside, usual = path.parent == store.folder, next(_names(answers))
    file = f"Your file to hand in is `{path.name}`."
    if not is_beside:
        file += f" The notebook's folder cannot be written, so it is in {path.parent} for now."
    elif path != usual:
        file += f" Do not send {usual.name}: it holds other work."
    student = f"Student: {answers.student or 'no id was given, so send it in a way that shows your name'}."
    if answers.seed and not problem.is_exam:
        student += f" Seed: {answers.seed}."
    count = f"Answers in it: {len(answers.texts)} of {len(problem.blanks)}."
    progress = Progress(problem, answers.marks)
    if answers.texts and not problem.is_exam:
        count += f" Marks: {progress.totals()}"
    elif unread := [name for name, status in progress.statuses.items() if status == "unreadable"]:
        count += f" Mend what cannot be read: {', '.join(unread)}."
    lines = [file, student, f"Problem: {problem.title}.", count, *offers]
    # A link to the file itself is never out of date, but only a front end that serves the folder can follow it.
    target = quote(path.name, errors="replace")
    if store.is_lost or not is_beside:
        target = f"data:application/json;base64,{base64.b64encode(_content(answers).encode()).decode()}"
    link = f'<a href="{target}" download="{escape(path.name)}"><b>Download it</b></a>'
    return Notice(lines, f"{link}, and send it to your instructor. If you change an answer, download it again.")


def _content(answers: Answers) -> str:
    return hand_in_text(answers.problem.name, answers.student, answers.seed, list(answers.records.values()))


def _path(answers: Answers, in_use: Collection[Path | None]) -> Path:
    """This sheet's own file, or else another that it may replace, or else a new one."""
    files = {path: owner for path, owner in _replaceable(answers).items() if path not in in_use}
    own = (path for path, owner in files.items() if owner == answers.owner)
    unused = (path for path in _names(answers) if not os.path.lexists(path))
    return next(itertools.chain(own, files, unused))


def _names(answers: Answers) -> Iterator[Path]:
    """The usual path of the hand-in file, and then numbered ones without end."""
    store, owner = answers.store, answers.owner
    stem = safe_name("-".join(filter(None, [owner.problem, owner.student])))
    if store.notebook:
        stem = store.notebook.stem
    yield store.folder / f"{stem}{HAND_IN_WORD}.json"
    for number in itertools.count(2):
        yield store.folder / f"{stem}{HAND_IN_WORD} ({number}).json"


def _replaceable(answers: Answers) -> dict[Path, Owner]:
    """The notebook's hand-in files for this problem that hold no answer which writing over them would lose."""
    store = answers.store

    def is_safe(file: NotebookFile) -> bool:
        if has_tried(answers.records, file.records):
            return True
        # What was answered under another id stays in the notebook's journal.
        has_journal = store.uses_journal and store.notebook is not None
        return has_journal and has_tried(store.sheets.get(file.owner, {}), file.records)

    owners = {}
    for path in itertools.takewhile(os.path.lexists, _names(answers)):
        file = read_saved(path)
        if file and not file.faults and file.owner.problem == answers.problem.name and is_safe(file):
            owners[path] = file.owner
    return owners
