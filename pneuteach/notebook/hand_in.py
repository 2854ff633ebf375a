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
from pneuteach.notebook.feedback import Notice, Progress
from pneuteach.notebook.whereabouts import read_saved
from pneuteach.tutor.notebook_file import HAND_IN_WORD, NotebookFile, hand_in_text
from pneuteach.tutor.records import Owner, has_tried


def written_before(answers: Answers) -> bool:
    """Whether this sheet has a hand-in file already, which must not fall behind."""
    return answers.owner in _replaceable(answers).values()


def write_hand_in(answers: Answers, in_use: Collection[Path | None]) -> Path:
    """Beside the notebook, or else in a temporary folder. The files `in_use` are those of its other sheets."""
    path = _path(answers, in_use)
    try:
        write_atomically(path, _content(answers))
    except InputError:
        path = Path(tempfile.mkdtemp(prefix="pneuteach-"), path.name)
        write_atomically(path, _content(answers))
    return path


def hand_in_notice(answers: Answers, path: Path, offers: list[str]) -> Notice:
    problem, store, count = answers.problem, answers.store, len(answers.texts)
    who = answers.student or "no id was given, so send it in a way that shows your name"
    seed = f" Seed: {answers.seed}." if answers.seed else ""
    marks = f" Marks: {Progress(problem, answers.marks).totals()}" if count else ""
    is_beside = path.parent == store.folder
    if not is_beside:
        where = f" The notebook's folder cannot be written, so it is in {path.parent} for now."
    else:
        where = "" if path == (plain := next(_names(answers))) else f" Do not send {plain.name}: it holds other work."
    lines = [
        f"Your file to hand in is `{path.name}`.{where}",
        f"Student: {who}.{seed}",
        f"Problem: {problem.title}.",
        f"Answers in it: {count} of {len(problem.blanks)}.{marks}",
        *offers,
    ]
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
    return next(itertools.chain(own, files, itertools.filterfalse(os.path.lexists, _names(answers))))


def _names(answers: Answers) -> Iterator[Path]:
    store = answers.store
    stem = store.notebook.stem if store.notebook else safe_name("-".join(filter(None, answers.owner[:2])))
    for number in itertools.count(1):
        yield store.folder / f"{stem}{HAND_IN_WORD}{f' ({number})' * (number > 1)}.json"


def _replaceable(answers: Answers) -> dict[Path, Owner]:
    """The notebook's hand-in files for this problem that hold no answer which writing over them would lose."""
    store = answers.store

    def is_safe(file: NotebookFile) -> bool:
        """What was answered under another id stays in the notebook's journal."""
        journalled = store.sheets.get(file.owner, {}) if store.is_on and store.notebook else {}
        return has_tried(answers.records, file.records) or has_tried(journalled, file.records)

    return {
        path: file.owner
        for path in itertools.takewhile(os.path.lexists, _names(answers))
        if (file := read_saved(path))
        and not file.faults
        and file.owner.problem == answers.problem.name
        and is_safe(file)
    }
