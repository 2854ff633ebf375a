"""Personal numbers. They come from a hash and fixed lists alone, so no machine or release can change them."""

import hashlib
import math
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from pneuteach.units import Q, Quantity

Value = TypeVar("Value")


def normal_id(student: object) -> str:
    """One spelling of an id. Case, spaces and the leading zeros that a spreadsheet drops make no difference.

    >>> normal_id(" S 1024"), normal_id("00417"), normal_id(417.0)
    ('s1024', '417', '417')
    """
    if student is None:
        return ""
    if isinstance(student, float) and student.is_integer():
        student = int(student)
    folded = unicodedata.normalize("NFKC", str(student)).casefold()
    text = unicodedata.normalize("NFKC", folded)
    text = "".join(letter for letter in text if not letter.isspace() and unicodedata.category(letter) != "Cf")
    if text.isascii() and text.isdigit():
        return text.lstrip("0") or "0"
    return text


@dataclass(frozen=True)
class Picker:
    """Chooses one student's givens. With no seed, it always gives the default.

    A released problem must keep its names and its lists of options as they are, or students' numbers would change.
    `givens` are those that an exercise sets in place of the problem's own, by their names among the problem's givens.
    If it names the blanks that are `asked`, its givens need only suit those. `near` has the givens that guide `row`.

    >>> Picker("hdpe", "s1024", "autumn")("L", 100, [80, 100, 120])
    120
    """

    problem: str
    student: str | None = None
    seed: str | None = None
    givens: Mapping[str, Quantity] = field(default_factory=dict)
    asked: Collection[str] | None = None
    near: Mapping[str, Quantity] = field(default_factory=dict)

    @property
    def is_personal(self) -> bool:
        """Whether there is a seed, so that each student gets numbers of their own."""
        return bool(normal_id(self.seed))

    def __call__(self, name: str, default: Value, options: Sequence[Value]) -> Value:
        """This student's one of `options` for the given `name`, or `default` if there is no seed."""
        if not self.is_personal:
            return default
        text = "\n".join(("1", self.problem, normal_id(self.seed), normal_id(self.student), name))
        digest = hashlib.sha256(text.encode("utf-8", "replace")).digest()
        return options[int.from_bytes(digest[:8], "big") % len(options)]

    def row(self, name: str, default: Value, table: Mapping[Value, Sequence[Any]], **units: str) -> Value:
        """As a call, for a key of a `table` of values that go together. A given in `near` keeps to the nearest rows.

        `units` names the given and the unit of each column. A cell is a number, or a list of them. A key, which is a
        number or a tuple of them, fills the first columns.

        >>> pick = Picker("duct", "s1024", "autumn", near={"w_g": Q("0.9 t/h")})
        >>> pick.row("D", 80, {80: [(500, 600)], 100: [(850, 950)]}, D="mm", w_g="kg/h")
        100
        """
        rows = {key: (*np.atleast_1d(np.asarray(key)), *cells) for key, cells in table.items()}
        for column, (given, unit) in enumerate(units.items()):
            if given in self.near:
                wanted = (self.near[given] / Q(1, unit)).m_as("")
                gaps = {key: np.abs(np.subtract(cells[column], wanted)).min() for key, cells in rows.items()}
                return self(name, default, [key for key in table if math.isclose(gaps[key], min(gaps.values()))])
        return self(name, default, list(table))


def exam_seed(givens: Mapping[str, Quantity]) -> str:
    """What stands for the seed in the records of an exam. It tells which givens a student saw, and nothing more."""
    text = "\n".join(f"{name} {givens[name].to_base_units().magnitude:.6g}" for name in sorted(givens))
    return f"exam-{hashlib.sha256(text.encode()).hexdigest()[:8]}"


def is_exam_seed(seed: str | None) -> bool:
    """Whether `exam_seed` could have given this."""
    return bool(seed and re.fullmatch(r"exam-[0-9a-f]{8}", seed))
