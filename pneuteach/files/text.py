"""From bytes to text, in whatever encoding an editor or a spreadsheet chose."""

import os
import re
import warnings

from pneuteach.errors import InputError, ReadingWarning
from pneuteach.files.disk import SIZE_LIMIT, read_bytes

_UNICODE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")  # UTF-32's mark starts with UTF-16's
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    b"%PDF": "a PDF",
    b"{\\rtf": "rich text",
}
_SAVE_AGAIN = "Save it again as text or CSV, in UTF-8."
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LATIN_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "cp950", "gb18030"]
_SIGNS = "\xa0°µ²³·×±–—‘’“”„«»…€£§©®™½¼¾º"
_FOREIGN_WORD = re.compile(rf"[A-Za-z]*(?![{_SIGNS}])[^\x00-\x7f][^\s,;\"]*")
# What a Latin code page shows when it is the wrong one.
_GARBLED = re.compile(
    rf"""(?![{_SIGNS}])[^\w\x00-\x7f] | [ƒˆªºÿŸ]
    | [^\W\d]{{2}}[³¹¾¼][^\W\d] | (?<![^\W\d])[£¼¾][^\W\d] | [a-z][…„“”°µ][a-z]
    | [a-z][À-ÖØ-ÞŠŒŽ] | [^\x00-\x7f]{{4}}""",
    re.VERBOSE,
)


def _encoding(data: bytes) -> str:
    for encoding in _UNICODE:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    if data.count(0, 0, 4096) > min(len(data), 4096) / 8:
        # Wide characters without a mark: the right encoding shows the most ASCII.
        start = data[:4096]
        return max(_UNICODE[:4], key=lambda code: len(re.findall(r"[\n -~]", start.decode(code, "ignore"))))
    beyond_ascii = re.findall(r"[^\x00-\x7f]", data.decode("utf-8", "replace"))
    # A code page seldom forms UTF-8 by chance, so a file that is mostly UTF-8 is damaged UTF-8.
    if beyond_ascii.count("\ufffd") <= len(beyond_ascii) / 3 or data.decode("utf-8", "ignore").encode() == data:
        return "utf-8"
    return _code_page(data)


def _code_page(data: bytes) -> str:
    """A statistical detector often errs on a few accents in a short file, so it is asked only about other scripts."""
    foreign_rows = b"\n".join(row for row in data.splitlines() if not row.isascii())
    sample = b"\n".join(re.findall(rb"[ A-z\x80-\xff]+", foreign_rows))
    faults = {page: len(_GARBLED.findall(sample.decode(page, "replace"))) for page in _LATIN_PAGES}
    latin = min(_LATIN_PAGES, key=faults.__getitem__)
    words = b" ".join(word for word in sample.split() if not word.isascii())
    if not faults["cp1252"] or sum(byte > 127 for byte in words) < 0.45 * len(words):
        return latin
    from charset_normalizer import from_bytes

    match = from_bytes(words, cp_isolation=_OTHER_PAGES).best()
    return match.encoding if match else latin


def decode_exactly(data: bytes, name: str) -> tuple[str, str]:
    """The text with its byte-order mark and line ends, and the encoding that turns it back into `data`."""
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"{name} is {kind}, not plain text. {_SAVE_AGAIN}")
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        text = data[: error.start].decode(encoding) + "\0"
    if stray := _CONTROL.search(text):
        line = text.count("\n", 0, stray.start()) + 1
        raise InputError(
            f"{name} is damaged or is not text: line {line} holds a byte that is no character. {_SAVE_AGAIN}"
        )
    if encoding not in _UNICODE and (word := _FOREIGN_WORD.search(text)):
        warnings.warn(
            f"{name} does not say how it is encoded. It was read as {encoding}, which gives {word[0][:40]!r}. "
            "If that is wrong, save it again in UTF-8.",
            ReadingWarning,
            stacklevel=3,
        )
    return text, encoding


def decode(data: bytes, name: str = "The file") -> str:
    r"""Text from UTF-8, UTF-16, UTF-32 or a code page, with no byte-order mark and with \n as its line end.

    >>> decode("20 °C\r\n".encode("utf-16")), decode("20 °C".encode("cp1252"))
    ('20 °C\n', '20 °C')
    """
    return re.sub(r"\r+\n|\r", "\n", decode_exactly(data, name)[0].lstrip("\ufeff"))


def read_text(path: str | os.PathLike[str], *, limit: int = SIZE_LIMIT) -> str:
    """The text of a file of at most `limit` bytes, as `decode` gives it."""
    return decode(read_bytes(path, limit=limit), str(path))
