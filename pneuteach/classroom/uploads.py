"""Find the files in folders and zips. A zip is read in memory and never unpacked, so it cannot write anywhere."""

import contextlib
import io
import os
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from pneuteach.errors import InputError
from pneuteach.files import read_bytes
from pneuteach.files.disk import MEGABYTE

FILE_LIMIT = 50 * MEGABYTE
ZIP_LIMIT = 4000 * MEGABYTE
INNER_ZIP_LIMIT = 200 * MEGABYTE
MOST_MEMBERS = 20_000
MOST_NESTING = 3

_LOCKED, _SAYS_UTF_8 = 0x1, 0x800  # flags of a zip's member
_CLUTTER = ("__macosx", "__pycache__", "thumbs.db", "desktop.ini")
# What `assign` writes beside the answer table. Its keys must never pass for a class's answers.
_HAND_OUT = ("all-sheets.html", "sheets", "keys")


@dataclass(frozen=True)
class Upload:
    """A file's `data`, or the `fault` that kept it from being read. `parts` is its path, through any zips."""

    parts: tuple[str, ...]
    data: bytes = b""
    fault: str = ""


@dataclass
class _Allowance:
    """How many bytes a zip may unpack to, and the bytes and members so far. Zips inside a student's zip share it."""

    limit: int
    size: int = 0
    members: int = 0


def find_files(paths: Sequence[Path], is_skipped: Callable[[Path], bool]) -> dict[Path, tuple[str, ...]]:
    """The real path of every file under `paths` that is not skipped, with the parts of the name to show for it."""
    found: dict[Path, tuple[str, ...]] = {}
    for path in paths:
        if not path.exists():
            read_bytes(path)  # raises, and suggests the nearest name
        named = Path(os.path.abspath(path))  # noqa: PTH100  (a link keeps its own name)
        if named.name in _HAND_OUT and named.with_name(_HAND_OUT[0]).exists():
            continue
        # The name to show starts with the folder that was named, or with the one that holds a named file.
        start = len(named.parts) - 1
        if named.is_file():
            start -= 1
        files = _walk(named) if named.is_dir() else [named]
        for file in files:
            real = Path(os.path.realpath(file))
            if not is_skipped(real):
                found.setdefault(real, file.parts[max(1, start) :])
    return found


def _walk(folder: Path) -> Iterator[Path]:
    unreadable: list[OSError] = []
    for parent, folders, files in os.walk(folder, onerror=unreadable.append):
        ours = _HAND_OUT if _HAND_OUT[0] in files else ()
        folders[:] = sorted(name for name in folders if not _is_clutter(name) and name not in ours)
        yield from (Path(parent, name) for name in sorted(files) if not _is_clutter(name) and name not in ours)
        # A linked folder is not followed, so it gets a row that says so.
        yield from (Path(parent, name) for name in folders if Path(parent, name).is_symlink())
    yield from (Path(error.filename) for error in unreadable)


def _is_clutter(name: str) -> bool:
    """What editors and systems leave behind, such as .ipynb_checkpoints."""
    return name.casefold() in _CLUTTER or (name.startswith((".", "~$")) and name not in (".", ".."))


def read_uploads(path: Path, parts: tuple[str, ...]) -> Iterator[Upload]:
    """The file itself, or what a zip holds, one file at a time."""
    try:
        if path.is_dir():
            raise InputError("This folder was not opened. Check its permissions, or, if it is a link, name it too.")
        if not path.is_file():
            raise InputError("It is not a file that can be opened. Check its permissions, or where it links to.")
        if is_zip(parts[-1]):
            yield from _unzip(path, parts, _Allowance(ZIP_LIMIT), 1)
        else:
            _check_size(path.stat().st_size)
            yield Upload(parts, path.read_bytes())
    except (InputError, OSError) as error:
        yield Upload(parts, fault=getattr(error, "strerror", None) or str(error))


def count_uploads(path: Path) -> int:
    """About how many files `read_uploads` will give, for the progress bar."""
    if is_zip(path.name) and path.is_file():
        with contextlib.suppress(Exception), zipfile.ZipFile(path) as archive:
            return len(_members(archive))
    return 1


def is_zip(name: str) -> bool:
    """Whether a file of this `name` is taken for a zip."""
    return name.casefold().endswith(".zip")


def _check_size(size: int) -> None:
    if size > FILE_LIMIT:
        raise InputError(f"It is larger than the limit of {FILE_LIMIT // MEGABYTE} MB. Ask for a smaller file.")


def _members(archive: zipfile.ZipFile) -> list[tuple[tuple[str, ...], zipfile.ZipInfo]]:
    members = []
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & _SAYS_UTF_8:
            with contextlib.suppress(UnicodeError):  # macOS and Linux write UTF-8 without saying so
                name = name.encode("cp437").decode()
        parts = tuple(part for part in name.replace("\\", "/").split("/") if part not in ("", ".", ".."))
        if parts and not name.endswith(("/", "\\")) and not any(map(_is_clutter, parts)):
            members.append((parts, member))
    hand_outs = [parts[:-1] for parts, _ in members if parts[-1] == _HAND_OUT[0]]
    ours = {(*folder, name) for folder in hand_outs for name in _HAND_OUT}
    kept = [(parts, member) for parts, member in members if parts not in ours and parts[:-1] not in ours]
    return sorted(kept, key=lambda pair: pair[0])


def _unzip(file: Path | io.BytesIO, parts: tuple[str, ...], allowance: _Allowance, depth: int) -> Iterator[Upload]:
    if depth > MOST_NESTING:
        raise InputError(f"Zips are nested more than {MOST_NESTING} deep. Ask for the notebook itself.")
    try:
        archive = zipfile.ZipFile(file)
    except Exception:  # zipfile raises many kinds
        raise InputError("The zip is damaged. Download it again.") from None
    with archive:
        members = _members(archive)
        allowance.size += sum(member.file_size for _, member in members if member.file_size <= FILE_LIMIT)
        allowance.members += len(members)
        if allowance.size > allowance.limit or allowance.members > MOST_MEMBERS:
            size = allowance.limit // MEGABYTE
            raise InputError(f"The zip unpacks beyond the limit of {size} MB or {MOST_MEMBERS} files. Split it.")
        if not members:
            raise InputError("The zip is empty.")
        for name, member in members:
            inner = (*parts, *name)
            try:
                data = _read_member(archive, member)
                if is_zip(inner[-1]):
                    # One student's zip must not use up what the rest of the class needs.
                    share = _Allowance(INNER_ZIP_LIMIT) if depth == 1 else allowance
                    yield from _unzip(io.BytesIO(data), inner, share, depth + 1)
                else:
                    yield Upload(inner, data)
            except InputError as error:
                yield Upload(inner, fault=str(error))


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    _check_size(member.file_size)
    if member.flag_bits & _LOCKED:
        raise InputError("It is locked with a password. Unpack the zip yourself, and grade the folder.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # zipfile cannot bound the others
        raise InputError("It is packed in an unusual way. Unpack the zip yourself, and grade the folder.")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except Exception:
        raise InputError("It is damaged inside the zip. Download it again.") from None
