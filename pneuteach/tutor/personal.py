"""Personal numbers. They come from a hash and fixed lists alone, so no machine or release can change them."""

import hashlib
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from pneuteach.units import Quantity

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

    >>> Picker("hdpe", "s1024", "autumn")("L", 100, [80, 100, 120])
    120
    """

    problem: str
    student: str | None = None
    seed: str | None = None
    givens: Mapping[str, Quantity] = field(default_factory=dict)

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


def exam_seed(givens: Mapping[str, Quantity]) -> str:
    """What stands for the seed in the records of an exam. It tells which givens a student saw, and nothing more."""
    text = "\n".join(f"{name} {givens[name].to_base_units().magnitude:.6g}" for name in sorted(givens))
    return f"exam-{hashlib.sha256(text.encode()).hexdigest()[:8]}"
