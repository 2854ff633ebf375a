"""What to say of a number that is neither right nor a mistake with a name. None of it gives the answer away."""

from collections.abc import Sequence

from pneuteach.calculation import Step
from pneuteach.consistent import size_of
from pneuteach.markup import listed
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import error
from pneuteach.tutor.notation import in_words
from pneuteach.tutor.rounding import Cause
from pneuteach.units import format_number, unit_text
from pneuteach.variable import Variable

CLOSE, NOT_JUDGED = "Close.", "Cannot be judged."
MAY_BE_ROUNDING = "If you rounded on the way, keep four figures or more."
OR_ROUNDING = "If you rounded on the way or read a chart, that may be the cause instead."
POINT_IN_DOUBT = "If the point marks thousands, write the number without it. If it is a decimal point, read on."
CLOSE_CALL = "This is a close call, which rounding can tip: keep four figures or more on the way."


def too_few_figures(variable: Variable) -> str:
    """For an answer that is right as far as it goes."""
    if variable.near_one:
        return "That has too few figures. It is 1 − ε that counts, so round a voidage to four figures or more."
    return "That has too few figures. Round an answer to three significant figures or more."


def from_a_chart(step: Step) -> str:
    """For an answer that lies within its equation's scatter."""
    return (
        f"{CLOSE} A chart, or another law for the {step.meaning}, gives about this. What follows from it is carried. "
        f"For a ✓, use {step.equation.title}."
    )


def from_rounded_answers(rounded: Sequence[Step]) -> str:
    """For right working on answers that passed, where the step has magnified their last figures."""
    cause = "1 − ε" if any(step.variable.near_one for step in rounded) else "this step"
    return (
        f"{CLOSE} Your working is right, but {cause} magnifies the rounding in "
        f"{listed([step.name for step in rounded])}. For a ✓, work it again with more figures."
    )


def from_rounding(cause: Cause | None) -> str:
    """For an answer that right working gives, if numbers are rounded on the way."""
    if cause is None:
        return f"{CLOSE} Rounding on the way can explain the gap. For a ✓, keep four figures or more."
    name = in_words(cause.entry)
    if cause.kind == "chart":
        return f"{CLOSE} Right working gives this if {name} was read from a chart, or rounded. Check that first."
    if cause.entry.variable.near_one:
        return (
            f"{CLOSE} Right working gives this if {name} was rounded, since 1 − ε magnifies the rounding. "
            "For a ✓, keep three figures or more in 1 − ε itself."
        )
    if cause.kind == "magnified":
        return (
            f"{CLOSE} Right working gives this if {name} was rounded, since a small difference or a high power "
            "magnifies the rounding. For a ✓, work it again with more figures."
        )
    return f"{CLOSE} Rounding on the way can explain the gap, above all in {name}. For a ✓, keep four figures or more."


def how_far(reading: Reading, target: float, variable: Variable) -> str:
    """Too high or too low, so roughly that the answer cannot be worked back from it."""
    value = reading.value
    side = "high" if value > target else "low"
    if variable.near_one and value >= 1:
        return "Too high. A voidage is below 1, and the little that it lacks is the point: round it to four figures."
    if variable.is_temperature and size_of(unit := variable.unit or "K").offset:
        degrees = format_number(abs(value - target) / size_of(unit).factor, 1)
        return f"Too {side}, by about {degrees} {unit_text(unit)}."
    if value * target == 0:
        return f"Too {side}: check whether it can be zero."
    if value * target < 0:
        return f"Too {side}: the sign is wrong."
    ratio = max(value / target, target / value)
    if ratio > 1e12:
        return f"Far too {side}. Check each exponent."
    if ratio >= 1.95:
        return f"Too {side}, by a factor of about {format_number(ratio, 1)}."
    percent = 100 * abs(value / target - 1)
    if variable.near_one and percent < 2 and error(value, target, variable) > 0.05:
        share = format_number(100 * error(value, target, variable), 1)
        return f"Too {side}. It looks close, but the solids' share, 1 − ε, is about {share} % off."
    if percent < 1 or (variable.near_one and percent < 2):
        return f"Slightly too {side}. Check each input."
    return f"Too {side}, by about {format_number(percent, 1)} %."
