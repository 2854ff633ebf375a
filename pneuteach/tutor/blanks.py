"""The kinds of question. A blank's name is the one that the student passes to `check`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from pneuteach.variable import Variable


@dataclass(frozen=True)
class Blank:
    """`question`, `hints` and `working` are Markdown with $maths$. `group` is the heading that it stands under.

    `marks` is what a right answer earns. A blank that is worth 0 is optional.
    `on_paper` is the question as it is printed, where `question` leans on the lesson around it.
    """

    name: str
    question: str = ""
    _: KW_ONLY
    group: str = ""
    hints: Sequence[str] = ()
    working: str = ""
    marks: float = 1
    on_paper: str = ""

    @property
    def printed(self) -> str:
        """The question as it stands on a page with no lesson around it."""
        return self.on_paper or self.question


@dataclass(frozen=True)
class Number(Blank):
    """The step of the same name. Its question, group, hints and working all come from that step.

    A first entry in `hints` replaces the equation's idea, and `working` is added below the worked step.
    """

    tolerance: float | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Option:
    """`why` is plain text that says why this option is wrong, or right. It must not give the right one away."""

    text: str
    why: str
    synonyms: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Choice(Blank):
    """`options` are keyed by the short word to type. The right one is `answer`, or else the step of this name."""

    options: Mapping[str, Option]
    answer: str | None = None


@dataclass(frozen=True, kw_only=True)
class Algebra(Blank):
    """A formula for `unknown`, written like an Equation's, over the problem's symbols.

    `slips` are known mistakes, as (short name, plain advice, wrong formula). `definitions` are symbols that may stand
    for a formula, and `ranges` says where to sample a symbol that cannot take just any positive value.

    `aliases` are other symbols that a student may have met, each with what it stands for. `refusals` are those that
    the formula should not have, each with plain advice on what to write.
    """

    unknown: Variable
    formula: str
    slips: Sequence[tuple[str, str, str]] = ()
    definitions: Mapping[str, str] = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    refusals: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Design(Blank):
    """A value that the student chooses: the given of the same name, which holds one choice that works.

    `fault(values)` says in plain words which constraint is broken, or returns None. `values` has every earlier entry
    in SI, with the student's own choices in it. Later steps are marked against what the student chose.
    `after` names an earlier choice without which this one means nothing, as an air flow means nothing without a pipe.
    """

    fault: Callable[[Mapping[str, Any]], str | None]
    after: str | None = None


@dataclass(frozen=True)
class Written(Blank):
    """An answer in words, which the instructor marks. `working` is the model answer."""
