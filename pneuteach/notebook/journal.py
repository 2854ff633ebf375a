"""A file of answers in the hidden folder beside a notebook, which lets them outlive the kernel and a missed save.

It is only ever appended to, one JSON object to a line. A crash can cut the last line short, and no more.
"""

import contextlib
import json
import os
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pneuteach.files import safe_name
from pneuteach.tutor.notebook_file import as_dict, sound_records
from pneuteach.tutor.records import Owner, Record

FOLDER = ".pneuteach"
VERSION = 1


class Journal:
    """The journal at `path`. A notebook's opens with a heading that names it; one with none belongs to no notebook."""

    def __init__(self, path: Path) -> None:
        self.path = path

    @classmethod
    def of(cls, notebook: Path) -> "Journal":
        """The journal of the notebook at this path. Neither need exist."""
        return cls(notebook.parent / FOLDER / f"{safe_name(notebook.name)}.jsonl")

    @classmethod
    def nameless(cls, folder: Path, owner: Owner) -> "Journal":
        """The journal in `folder` for what `owner` answers in a script, or in a notebook that cannot be found."""
        return cls(folder / FOLDER / f"{safe_name('+'.join(owner).rstrip('+'))}.jsonl")

    @classmethod
    def all_in(cls, folder: Path) -> list["Journal"]:
        """Every journal that `folder` holds, in the order of their names."""
        return [cls(path) for path in sorted((folder / FOLDER).glob("*.jsonl"))]

    def read(self) -> tuple[dict[str, Any], list[Record]]:
        """The heading, which is empty if there is none, and the records."""
        lines = []
        with contextlib.suppress(OSError):
            for line in self.path.read_bytes().splitlines():
                with contextlib.suppress(ValueError, RecursionError):
                    lines.append(as_dict(json.loads(line)))
        heading = next((line for line in lines if isinstance(line.get("notebook"), str)), {})
        return heading, sound_records(lines, set())

    def append(self, records: Iterable[Record], notebook: Path | None = None) -> None:
        """Add `records`, or raise OSError. A new journal notes when `notebook` was saved, to know that file again."""
        lines = [record.as_dict() for record in records]
        if notebook and not self.path.exists():
            lines.insert(0, {"journal": VERSION, "notebook": notebook.name, "begun_from": saved_at(notebook)})
        self.path.parent.mkdir(exist_ok=True)
        with self.path.open("ab") as file:
            # The line break comes first, so that a line cut short cannot swallow this one.
            file.write("".join(f"\n{json.dumps(line)}" for line in lines).encode("ascii"))
            file.flush()
            os.fsync(file.fileno())

    def set_aside(self) -> None:
        """Free the name for another notebook. The answers stay in the folder, from where they are offered."""
        with contextlib.suppress(OSError):
            self.path.rename(self.path.with_suffix(f".{time.time_ns()}.jsonl"))


def saved_at(notebook: Path) -> int:
    """When the file `notebook` was last written, in nanoseconds. 0 if there is no such file."""
    try:
        return notebook.stat().st_mtime_ns
    except OSError:
        return 0
