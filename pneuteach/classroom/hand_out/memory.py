"""What a hand-out folder remembers. It is one file among the keys, since it holds the seed and the formulas."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from pneuteach import problems
from pneuteach.errors import InputError
from pneuteach.files import decode, read_bytes, write_atomically
from pneuteach.files.disk import MEGABYTE
from pneuteach.problems.origin import Origin

KEYS = Path("keys")
MEMORY = KEYS / "hand-out.json"
VERSION = 1

_SIZE_LIMIT = 200 * MEGABYTE  # each edition may hold a picture


class _Stored(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True)


class Edition(_Stored):
    """The `problem` as `Origin.as_data` gave it on one day, and the ids of the `students` who were handed it then."""

    problem: dict[str, Any]
    students: list[str]

    def origin(self) -> Origin:
        """The problem's origin, which needs no file."""
        try:
            return problems.origin_from_data(self.problem)
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(f"the hand-out's copy of the problem cannot be read ({error!s:.200})") from None


class Recipient(_Stored):
    """Someone who was handed the problem, whether or not the latest roster lists them."""

    id: str
    name: str
    aliases: list[str]


class Memory(_Stored):
    """Every one of the `editions` gives the students of those before it the numbers that they have.

    `places` are the paths of the instructor's file, if there is one. `roster` names the copy beside the memory.
    `written` has the `digest` of each file that may be worked in, by its path in the folder.
    """

    version: int = VERSION
    seed: str | None
    exam: bool
    places: list[str]
    roster: Annotated[str, Field(pattern=r"^\w[\w.-]*$")]
    students: list[Recipient]
    editions: Annotated[list[Edition], Field(min_length=1)]
    written: dict[str, str]

    def save(self, folder: Path) -> None:
        """Put this in place of what `folder` remembers."""
        write_atomically(folder / MEMORY, json.dumps(self.model_dump(), indent=1) + "\n")


def read_memory(folder: Path) -> Memory | None:
    """What `folder` remembers, or None if it has no memory."""
    path = folder / MEMORY
    if not os.path.lexists(path):
        return None
    text = decode(read_bytes(path, limit=_SIZE_LIMIT), str(path))
    try:
        stored = json.loads(text)
        version = stored["version"]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise damaged(folder, "it is not the JSON that assign wrote") from None
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"{path} was written by a later release of pneuteach. Upgrade to use this folder.")
    try:
        return Memory.model_validate(stored)
    except ValidationError as error:
        entry = ".".join(map(str, error.errors()[0]["loc"]))
        raise damaged(folder, f"its entry {entry} is missing or wrong") from None


def damaged(folder: Path, cause: str) -> InputError:
    """The error for a memory that cannot be used."""
    return InputError(
        f"{folder / MEMORY} is damaged: {cause}. Restore it from a backup, "
        "or name the problem in place of the folder, with the seed and the roster that you handed out with."
    )


def places_of(file: str | None, folder: Path) -> list[str]:
    """Two paths to `file`: one from `folder`, which holds if both are moved, and one that holds if only `folder` is."""
    if file is None:
        return []
    whole = Path(file).parent.resolve() / Path(file).name  # a link keeps its name, which may be the exercise's
    with suppress(ValueError):  # no path leads from one drive to another
        return [Path(os.path.relpath(whole, folder.resolve())).as_posix(), whole.as_posix()]
    return [whole.as_posix()]


def digest(content: bytes) -> str:
    """Enough to tell whether a file is still as it was written."""
    return hashlib.sha256(content).hexdigest()[:16]
