"""Outputs that carry records in their metadata, which is how answers get into the saved notebook."""

from collections.abc import Iterable, Sequence
from typing import Any

from pneuteach.notebook import output
from pneuteach.notebook.answers import Answers
from pneuteach.tutor.notebook_file import STAMP_KEY, sound_records
from pneuteach.tutor.records import METADATA_KEY, VERSION, Owner, Record, digest

_last_run: dict[Owner, str] = {}


def output_name(answers: Answers, *parts: str) -> str:
    """The name under which an output is rewritten. It is the same in every kernel, so a saved one is found again."""
    return f"pneuteach-{digest(repr(tuple(answers.owner)))}-{digest(repr(parts))}"


def is_first_in_cell(answers: Answers) -> bool:
    """Whether this is the first time that the running cell asks, for this sheet.

    A cell's first output carries the whole sheet, so running any cell brings the notebook up to date.
    """
    run = output.cell_run()
    is_first = _last_run.get(answers.owner) != run
    _last_run[answers.owner] = run
    return is_first


def metadata(
    answers: Answers, shown: Sequence[Record], rest: Iterable[Record] = (), name: str = ""
) -> dict[str, object]:
    """The metadata of the output `name`, which is about the records `shown`.

    The `rest` of the sheet's records are stored apart from those, as no check of this cell made them.
    """
    notebook = answers.store.notebook
    stamp = {
        "version": VERSION,
        "name": name,
        "notebook": notebook.name if notebook else "",
        "run": output.RUN,
        "rest": [record.as_dict() for record in rest if record not in shown],
    }
    return {METADATA_KEY: [record.as_dict() for record in shown], STAMP_KEY: stamp}


def outputs_with_unknown_answers(answers: Answers, on_page: list[dict[str, Any]]) -> dict[str, str]:
    """The outputs with an answer that could be graded, though this sheet never took it, and the notebook of each.

    `on_page` has the metadata of each output.
    """

    def is_unknown(record: Record) -> bool:
        own = answers.record(record.blank)
        if record.owner != answers.owner or record.answer is None or own.is_answer(record.answer):
            return False
        return record.time > own.time or not own.has_tried(record.answer)

    notebooks = {}
    for found in on_page:
        stamp = found[STAMP_KEY]
        stored = [*found.get(METADATA_KEY, ()), *stamp.get("rest", ())]
        if any(map(is_unknown, sound_records(stored, faults=set()))):
            notebooks[stamp["name"]] = stamp.get("notebook", "")
    return notebooks
