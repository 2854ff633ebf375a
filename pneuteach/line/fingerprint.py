"""A short name for a line's physical content. Saved answers hold it, so its recipe never changes."""

import hashlib
import json
from decimal import Decimal
from typing import Any

from pneuteach.line.section import Section
from pneuteach.units import Q, has_unit
from pneuteach.units.convert import scale

_LABELS = frozenset({"version", "title", "units", "name"})


def _content(value: Any) -> object:
    if isinstance(value, Section):
        return _without_defaults(value)
    if isinstance(value, tuple):
        return [_content(item) for item in value]
    if has_unit(value):
        size = scale(value)
        value = value.magnitude * size.factor + size.offset
    if isinstance(value, float):
        return _rounded(value)
    return value


def _rounded(number: float) -> str:
    """Rounded twice, so that the last bit of a conversion factor cannot tip an exact half."""
    if number == 0:
        return "0"
    nearly_exact = Decimal(f"{number:.12e}")
    return f"{nearly_exact:.8e}"


def _without_defaults(section: Section) -> dict[str, object]:
    """What differs from the defaults. So a default may be written or left out, and a new key changes nothing."""
    content = {}
    for name, field in type(section).model_fields.items():
        value, default = getattr(section, name), field.default
        if name in _LABELS or value is None:
            continue
        if has_unit(value) and isinstance(default, str):
            default = Q(default)
        if name == "kind" or _content(value) not in (_content(default), {}):
            content[name] = _content(value)
    return content


def fingerprint(line: Section) -> str:
    """Twelve hex digits made from the values of `line`, without its labels and its defaults."""
    return hashlib.sha256(json.dumps(_without_defaults(line), sort_keys=True).encode()).hexdigest()[:12]
