"""TOML text: reading it as people type it, and writing it."""

import contextlib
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
    r"|(?P<fence>^```\w*$)"
    r"|(?<!\w)(?P<key>\w++)(?=[^\S\n]*=)"
    r"|(?P<space>[^\S\n]|[\u200b\ufeff\x1a])",
    re.MULTILINE,
)
_UNQUOTED = re.compile(
    r"(\w+)\s*=\s*(?!true|false)((?:[-+]?[\d.,]*\d(?:e-?\d+)? *(?!e-?\d))?(?:[^\W\d]|[°%])[^,}#\"=]*)"
)


_IN_DOUBLE_QUOTES = re.compile(r'''\'\'\'[\s\S]*?\'\'\'|'[^'\n]*'|\#.*|(?P<text>"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*")''')
_MATHS = re.compile(r"\$\$[^$]+\$\$|(?<!\\)\$[^\s$](?:[^$]*[^\s$])?\$(?!\d)")
_IN_A_TABLE = re.compile(rf"{_IN_DOUBLE_QUOTES.pattern}|(?:,\s*)?}}|[][{{\n]")


def with_latex_kept(text: str) -> str:
    r"""`text` with each lone backslash doubled in $maths$ and in \$, where TOML's double quotes would eat it.

    >>> print(with_latex_kept(r'hint = "Use $\rho$."'))
    hint = "Use $\\rho$."
    """

    def in_maths(maths: re.Match[str]) -> str:
        return re.sub(r'(\\[\\"\n])|\\', lambda backslash: backslash[1] or "\\\\", maths[0])

    def in_string(string: re.Match[str]) -> str:
        if not string["text"]:
            return string[0]
        return re.sub(r"(?<!\\)\\\$", r"\\\\$", _MATHS.sub(in_maths, string[0]))

    return _IN_DOUBLE_QUOTES.sub(in_string, text)


def _with_tables_on_one_line(text: str) -> str:
    """TOML 1.0 allows no line break and no last comma between { and }."""
    opened: list[str] = []

    def joined(token: re.Match[str]) -> str:
        if token[0] in ("[", "{"):
            opened.append(token[0])
        elif token[0] == "]" or (token[0][0] in ",}" and opened):
            del opened[-1:]
            return token[0][-1]
        elif opened[-1:] == ["{"] and token[0][0] in "\n#":
            return " "
        return token[0]

    return _IN_A_TABLE.sub(joined, text)


def _mend(slip: re.Match[str]) -> str:
    match slip.lastgroup:
        case "curly" | "number":
            return f' "{slip[slip.lastgroup]}"'
        case "switch":
            return f" {slip['switch'].lower()}"
        case "key" if not slip[0].isascii():
            return f'"{slip[0]}"'
        case "space" | "fence":
            return " "
    return slip[0]


def parse(text: str, source: str) -> dict[str, Any]:
    """The tables in `text`. What has one meaning is taken: curly quotes, decimal commas, True, a wrapped { }."""
    text = re.sub(r"\r+\n?", "\n", text.removeprefix("\ufeff"))
    try:
        with contextlib.suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(text)
        mended = _SLIPS.sub(_mend, re.sub("[“”„]{3}", '"""', text))
        with contextlib.suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(_with_tables_on_one_line(mended))
        return tomllib.loads(mended)  # its lines are the file's, so its error says where to look
    except RecursionError:
        raise InputError(": ".join(filter(None, [source, "Its lists or tables are nested too deeply."]))) from None
    except ValueError as error:
        raise InputError(": ".join(filter(None, [source, _syntax_fault(text, str(error))]))) from None


def _syntax_fault(text: str, complaint: str) -> str:
    place = re.search(r" \(at line (\d+), column \d+\)", complaint)
    if not place:
        return "The text ends in the middle of a value. Look for a missing ], } or closing quote."
    row = text.split("\n")[int(place[1]) - 1].strip()
    if re.search("overwrite|twice|Duplicate", complaint):
        mend = "This key or table is given twice. Remove one."
        if re.fullmatch(r"\[(step|choice|formula|written)]", row):
            mend = f"Start each with [{row}], in double brackets."
    elif bare := _UNQUOTED.search(row):
        mend = f'Put the value in quotes: {bare[1]} = "{bare[2].strip()}".'
        lines = enumerate(_IN_DOUBLE_QUOTES.sub(_blanked, text).split("\n"), 1)
        if more := [str(number) for number, line in lines if number > int(place[1]) and _UNQUOTED.search(line[:200])]:
            mend += f" Look for the same in line {', '.join(more[:20])}."
    elif row.count('"') % 2:
        mend = 'A quote is missing, or an inch mark ends the text early. Write inches as in "6 in".'
    elif "Unclosed array" in complaint:
        mend = "Put a comma after the item before this one, or close the list with ]."
    elif row.startswith("[") and "Invalid value" in complaint:
        mend = "Close the list before this with ]."
    else:
        mend = f'{complaint[: place.start()]}. Each line is a [table] or key = "value"; a comment starts with #.'
    return f"line {place[1]} is not valid TOML: {row!r:.120}. {mend}"


def _blanked(string: re.Match[str]) -> str:
    return '""' + "\n" * string[0].count("\n")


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
