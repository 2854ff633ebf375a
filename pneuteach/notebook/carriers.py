"""Outputs that carry records in their metadata, which is how answers get into the saved notebook."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from pneuteach.notebook.answers import Answers
from pneuteach.notebook.output import request
from pneuteach.tutor.notebook_file import STAMP_KEY
from pneuteach.tutor.records import METADATA_KEY, VERSION, Record, digest

_RUN = os.urandom(4).hex()  # tells this kernel's outputs from those left by an earlier one
_last_cell: dict[object, str] = {}


def output_name(answers: Answers, *parts: str) -> str:
    """The name under which an output is rewritten. It is the same in every kernel, so a saved one is found again."""
    return f"pneuteach-{digest(repr(tuple(answers.owner)))}-{digest(repr(parts))}"


def is_first_in_cell(answers: Answers) -> bool:
    """A cell's first output carries the whole sheet, so running any cell brings the notebook up to date."""
    before, _last_cell[answers.owner] = _last_cell.get(answers.owner), request("header", "msg_id")
    return before != _last_cell[answers.owner]


def metadata(answers: Answers, shown: Sequence[Record], rest: Iterable[Record] = (), name: str = "") -> dict[str, Any]:
    """`shown` are the records that the output is about. The `rest` travel apart, as no check of this cell made them."""
    notebook = answers.store.notebook
    stamp = {
        "version": VERSION,
        "name": name,
        "notebook": notebook.name if notebook else "",
        "run": _RUN,
        "rest": [record.as_dict() for record in rest if record not in shown],
    }
    return {METADATA_KEY: [record.as_dict() for record in shown], STAMP_KEY: stamp}
