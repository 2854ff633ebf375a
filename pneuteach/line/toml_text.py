"""A line's TOML text: reading it as people type it, and writing it."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from pneuteach.errors import InputError
from pneuteach.line.section import Section, table_name
from pneuteach.units import as_text

# Strings and comments come first, so that nothing inside them is taken for a slip.
_SLIPS = re.compile(
    r'''(?P<keep>"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|\#.*)'''
    r"""|[“„”«](?P<curly>[^“”»"\n]*)[“”»"]"""
    r"|(?<==)[^\S\n]*(?P<number>[-+]?(?:\d*,\d+|\.\d+)(?:[eE][-+]?\d+)?)(?=[^\S\n]*(?:[,}#]|$))"
    r"|(?<==)[^\S\n]*(?P<switch>(?i:true|false))\b"
    r"|(?P<space>[^\S\n]|[\u200b\ufeff\x1a])",
    re.MULTILINE,
)
_UNQUOTED = re.compile(
    r"(\w+)\s*=\s*(?!true|false)((?:[-+]?[\d.,]*\d(?:e-?\d+)? *(?!e-?\d))?(?:[^\W\d]|[°%])[^,}#\"=]*)"
)


def _mend(slip: re.Match[str]) -> str:
    match slip.lastgroup:
        case "curly" | "number":
            return f' "{slip[slip.lastgroup]}"'
        case "switch":
            return f" {slip['switch'].lower()}"
        case "space":
            return " "
    return slip[0]


def parse(text: str, source: str) -> dict[str, Any]:
    """The tables in `text`. Curly quotes, decimal commas and Python's True have one meaning, so they are taken."""
    text = re.sub(r"\r+\n?", "\n", text.removeprefix("\ufeff"))
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(_SLIPS.sub(_mend, text))
    except (ValueError, RecursionError) as error:
        raise InputError(": ".join(filter(None, [source, _syntax_fault(text, str(error))]))) from None


def _syntax_fault(text: str, complaint: str) -> str:
    place = re.search(r" \(at line (\d+), column \d+\)", complaint)
    if not place:
        return "The text ends in the middle of a value. Look for a missing ], } or closing quote."
    row = text.split("\n")[int(place[1]) - 1].strip()
    if re.search("overwrite|twice|Duplicate", complaint):
        mend = "This key or table is given twice. Remove one."
    elif bare := _UNQUOTED.search(row):
        mend = f'Put the value in quotes: {bare[1]} = "{bare[2].strip()}".'
    elif row.count('"') % 2:
        mend = 'A quote is missing, or an inch mark ends the text early. Write inches as in "6 in".'
    elif "Unclosed array" in complaint:
        mend = "Put a comma after the item before this one, or close the list with ]."
    elif row.startswith("[") and "Invalid value" in complaint:
        mend = "Close the list before this with ]."
    else:
        mend = f'{complaint[: place.start()]}. Each line is a [table] or key = "value"; a comment starts with #.'
    return f"line {place[1]} is not valid TOML: {row!r:.120}. {mend}"


def texts_in(value: object) -> Iterator[str]:
    """Every text that may hold a number, at any depth of a parsed `value`."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from texts_in([item for key, item in value.items() if str(key).lower() not in ("title", "name")])
    elif isinstance(value, list):
        for item in value:
            yield from texts_in(item)


def _written(value: Any) -> str:
    match value:
        case bool():
            return str(value).lower()
        case int() | float():
            return repr(value).removesuffix(".0")
        case str():
            escaped = value.replace("\\", "\\\\").replace('"', '\\"')
            return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda control: f"\\u{ord(control[0]):04x}", escaped) + '"'
        case tuple():
            return f"[{', '.join(map(_written, value))}]"
    return _written(as_text(value))


def _pairs(values: dict[str, object]) -> list[str]:
    return [f"{key} = {_written(value)}" for key, value in values.items()]


def write(values: dict[str, Any]) -> str:
    """The file for a line's top-level values, route and tables."""
    tables = {name: value.given() for name, value in values.items() if isinstance(value, Section)}
    top = {name: value for name, value in values.items() if name not in tables and name != "route"}
    route = [f"  {{ {', '.join(_pairs({'kind': part.kind} | part.given()))} }}," for part in values["route"]]
    blocks = [_pairs(top), ["route = [", *route, "]"]]
    blocks += [[f"[{table_name(name)}]", *_pairs(given)] for name, given in tables.items() if given]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"
