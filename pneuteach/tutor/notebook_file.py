"""The records in a saved notebook, and the hand-in file, which is a notebook of one output.

Nothing in a file is run, and no verdict in it is believed.
"""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pneuteach.errors import InputError
from pneuteach.files import decode
from pneuteach.tutor.records import METADATA_KEY, Owner, Record, owner_of

STAMP_KEY = "pneuteach_output"  # in an output's metadata, beside its records
HAND_IN_KEY, HAND_IN_VERSION = "pneuteach_hand_in", 1  # in a hand-in file's metadata
HAND_IN_WORD = "-answers"  # ends the stem of a hand-in file's name
# How the prompt of each box of a form starts. By these the boxes are known among a notebook's saved widgets.
QUANTITY_PROMPT, NUMBER_PROMPT = "value and unit", "a pure number"
FORMULA_PROMPT, CHOICE_PROMPT, WRITTEN_PROMPT = "a formula", "one of the words", "your answer in words"
BOX_PROMPTS = (QUANTITY_PROMPT, NUMBER_PROMPT, FORMULA_PROMPT, CHOICE_PROMPT, WRITTEN_PROMPT)


@dataclass(frozen=True)
class Output:
    """One output of a worksheet, in code cell number `cell`, which was the kernel's execution number `count`.

    `records` are those that it shows, and `rest` any others of the sheet that it carries. It is rewritten by its
    `name`, and was made in the file `notebook` by the kernel `run`. These are empty where the output does not say.
    """

    cell: int
    count: int
    text: str
    records: list[Record]
    rest: list[Record]
    name: str
    notebook: str
    run: str


class NotebookFile:
    """A notebook or a hand-in file, read from its bytes. It raises InputError if they are neither.

    `cells` are the code cells, `code` their sources, and `faults` what is wrong with any damaged records.
    """

    def __init__(self, data: bytes) -> None:
        notebook = _parsed(data)
        self.metadata = as_dict(notebook.get("metadata"))
        self.cells = [cell for cell in _dicts(notebook["cells"]) if cell.get("cell_type") == "code"]
        self.code = [_text(cell.get("source")) for cell in self.cells]
        self.faults: set[str] = set()
        self.outputs = list(self._worksheet_outputs())
        self.is_hand_in = HAND_IN_KEY in self.metadata
        self.heading = as_dict(self.metadata.get(HAND_IN_KEY))
        version = self.heading.get("version")
        if self.is_hand_in and version != HAND_IN_VERSION:
            raise InputError(f"It is a hand-in file of format {version!r:.20}. Upgrade pneuteach to read it.")

    @property
    def owner(self) -> Owner:
        """Whom a hand-in file is for. It is all empty for a notebook."""
        return owner_of(*(_text(self.heading.get(field)) for field in Owner._fields))

    @property
    def records(self) -> list[Record]:
        """Each record in the file, once.

        A cell pasted in from another notebook brings the answers that it shows, and not the rest of that sheet.
        """
        name = next((output.notebook for output in self.outputs), "")
        shown = [record for output in self.outputs for record in output.records]
        carried = [record for output in self.outputs if output.notebook == name for record in output.rest]
        return list(dict.fromkeys([*shown, *carried]))

    def _worksheet_outputs(self) -> Iterator[Output]:
        for index, cell in enumerate(self.cells):
            count = cell.get("execution_count")
            for output in _dicts(cell.get("outputs")):
                records = records_in(output, self.faults)
                if records is None:
                    continue
                stamp = as_dict(output["metadata"].get(STAMP_KEY))
                yield Output(
                    cell=index,
                    count=count if isinstance(count, int) else 0,
                    text=_text(as_dict(output.get("data")).get("text/plain")),
                    records=records,
                    rest=sound_records(_dicts(stamp.get("rest")), self.faults),
                    name=_text(stamp.get("name")),
                    notebook=_text(stamp.get("notebook")),
                    run=_text(stamp.get("run")),
                )


def records_in(output: dict[str, Any], faults: set[str]) -> list[Record] | None:
    """The sound records of an output, or None if it is not a worksheet's. What is wrong with others joins `faults`."""
    metadata = as_dict(output.get("metadata"))
    if METADATA_KEY not in metadata:
        return None
    stored = metadata[METADATA_KEY]
    if not isinstance(stored, list):
        stored = [None]  # which counts as one damaged record
    return sound_records(stored, faults)


def sound_records(stored: Iterable[object], faults: set[str]) -> list[Record]:
    """The records among `stored` that can be read. What is wrong with the others is added to `faults`."""
    records = []
    for each in stored:
        try:
            records.append(Record.from_dict(each))
        except InputError as error:
            faults.add(str(error))
    return records


def hand_in_text(problem: str, student: str | None, seed: str | None, records: Sequence[Record]) -> str:
    """The content of a hand-in file. It has a notebook's shape, so a `grade` that knows only notebooks reads it too."""
    answers = [f"{record.blank} = {record.answer}\n" for record in records if record.answer is not None]
    output = {
        "output_type": "display_data",
        "data": {"text/plain": answers},
        "metadata": {METADATA_KEY: [record.as_dict() for record in records]},
    }
    cell: dict[str, object] = {"cell_type": "code", "execution_count": None, "metadata": {}, "source": ""}
    cell["outputs"] = [output]
    heading = {"version": HAND_IN_VERSION, "problem": problem, "student": student, "seed": seed}
    notebook = {"metadata": {HAND_IN_KEY: heading}, "nbformat": 4, "nbformat_minor": 4, "cells": [cell]}
    return json.dumps(notebook, indent=1) + "\n"


def _parsed(data: bytes) -> dict[str, Any]:
    if not data.strip():
        raise InputError("The file is empty.")
    try:
        try:
            notebook = json.loads(data, strict=False)
        except ValueError:  # `decode` knows more encodings, but is slow on a megabyte of pictures
            notebook = json.loads(decode(data, "It"), strict=False)
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("It is cut short, or is neither a notebook nor a hand-in file.") from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise InputError("It is not a notebook: it has no cells.")
    return notebook


def as_dict(value: object) -> dict[str, Any]:
    """`value` if it is a dict, as a sound file has there, or else an empty one."""
    return value if isinstance(value, dict) else {}


def _dicts(value: object) -> list[dict[str, Any]]:
    if not isinstance(value, list):
        return []
    return [each for each in value if isinstance(each, dict)]


def _text(value: object) -> str:
    """A notebook stores text whole, or as a list of lines."""
    lines = value if isinstance(value, list) else [value]
    return "".join(line for line in lines if isinstance(line, str))
