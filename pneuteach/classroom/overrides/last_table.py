"""A folder of results remembers its table of overrides, so that marking again does not lose them."""

import contextlib
import json
import os
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.files import write_atomically

NAME = ".pneuteach-overrides.json"  # apart from the list of results, which an older release writes afresh
VERSION = 1


def table_to_use(folder: Path, problem: str, given: Path | None) -> tuple[Path | None, list[str]]:
    """The table that is `given`, or else the one that `folder` was last marked with, and what to say about that."""
    memory = folder / NAME
    if not memory.exists():
        return given, []
    mend = f"Give the table as --overrides, or delete {memory} to mark without any."
    try:
        last_problem, last = _read(memory)
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        if given:
            return given, []
        raise InputError(
            f"{folder} was last marked with overrides, but its note of them is unreadable. {mend}"
        ) from None
    if given and given.resolve() == last.resolve():
        return given, []
    if given:
        return given, [f"{given} takes the place of {last}, whose rows no longer count."]
    if last_problem != problem:
        return None, [f"{last} was not used, since its overrides were for another problem. {mend}"]
    if not last.is_file():
        raise InputError(f"{folder} was last marked with the overrides in {last}, which is no longer there. {mend}")
    return last, [f"That table was used last time, so it is used again. To mark without it, delete {memory}."]


def remember(folder: Path, problem: str, table: Path) -> None:
    """Note in `folder` that `problem` was marked with `table`. The two may later be moved together, or apart."""
    places = [table.resolve().as_posix()]
    with contextlib.suppress(ValueError):  # on Windows, they may be on different drives
        places.insert(0, Path(os.path.relpath(table.resolve(), folder.resolve())).as_posix())
    write_atomically(folder / NAME, json.dumps({"version": VERSION, "problem": problem, "table": places}))


def _read(memory: Path) -> tuple[str, Path]:
    stored = json.loads(memory.read_bytes())
    if stored["version"] != VERSION:
        raise ValueError
    places = [(memory.parent / place).resolve() for place in stored["table"]]
    return stored["problem"], next(filter(Path.is_file, places), places[-1])
