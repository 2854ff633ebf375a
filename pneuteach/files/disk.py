"""Reading and writing bytes, and naming files, with errors that a user can act on."""

import contextlib
import difflib
import hashlib
import os
import re
import shutil
import unicodedata
from pathlib import Path

from pneuteach.errors import InputError

MEGABYTE = 1_000_000
SIZE_LIMIT = 20 * MEGABYTE

_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)[\d¹²³]", re.IGNORECASE)
_MARKED = re.compile(r"-[0-9a-f]{10}$")
_MOST_NAME_BYTES = 80  # leaves room for a folder and a suffix within Windows' 260 characters


def read_bytes(path: str | os.PathLike[str], *, limit: int = SIZE_LIMIT) -> bytes:
    """The content of a file of at most `limit` bytes."""
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the path of a file in it.")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"There is no file {path}. {_where_to_look(path)}") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Check its permissions, and close any program that has it open."
        ) from None
    if len(data) > limit:
        raise InputError(
            f"{path} is larger than the limit of {limit / MEGABYTE:g} MB. Check that it is the right file."
        )
    return data


def _where_to_look(path: Path) -> str:
    with contextlib.suppress(OSError):
        names = {entry.name.lower(): entry for entry in path.parent.iterdir()}
        if near := difflib.get_close_matches(path.name.lower(), names, 1, cutoff=0.75):
            return f"Did you mean {names[near[0]]}?"
    return f"Check the name, and that it is in {path.absolute().parent}."


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write a whole file, or leave the old one as it was. Missing folders are made, and text is saved as UTF-8."""
    data = content.encode("utf-8", errors="replace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))  # write through a link, so that it stays one
    if target.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror}. Close any program that has it open, or choose another folder."
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def safe_name(text: str) -> str:
    """A file name, without a suffix, that every system accepts. Different texts get different names.

    Text that had to be changed, or has capitals that a disk might ignore, ends in a mark made from the original.

    >>> safe_name("s1024"), safe_name("李明"), safe_name("../S 12")  # doctest: +ELLIPSIS
    ('s1024', '李明', 'S_12-...')
    """
    name = "".join(map(_safe_character, unicodedata.normalize("NFC", text)))
    name = re.sub(r"\.{2,}", ".", name)
    name = name.encode()[:_MOST_NAME_BYTES].decode(errors="ignore").strip("-_.")
    if not name or _WINDOWS_DEVICES.fullmatch(name.partition(".")[0]):
        name = f"id_{name}".rstrip("_")
    has_one_spelling = text == unicodedata.normalize("NFKC", text.upper().casefold())
    if name == text and has_one_spelling and not _MARKED.search(name):
        return name
    return f"{name}-{hashlib.sha256(text.encode(errors='surrogatepass')).hexdigest()[:10]}"


def _safe_character(character: str) -> str:
    is_letter_or_digit = unicodedata.category(character)[0] in "LNM"
    return character if is_letter_or_digit or character in "-_." else "_"
