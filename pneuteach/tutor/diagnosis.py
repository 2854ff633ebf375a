"""Find the mistake that gives a student's number. A false diagnosis is worse than none, so a match must be close."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from pneuteach.calculation import STANDARD, Entry, Step, attempt
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import digits, error, is_number, is_rounded
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.problem import Problem
from pneuteach.units import format_number, magnitude_in, quantity, si_unit, unit_text

# Wrong answers crowd near the right one, so a mistake that lands there must match more exactly.
_NEAR, _NEAR_WINDOW, _FAR_WINDOW = 0.35, 0.0008, 0.005
_ROUNDING_DRIFT = 0.04  # how far a chain of steps can wander when each is rounded to three figures
_USUAL_UNITS = (
    "Pa kPa bar psi lbf/ft^2 inH2O m/s ft/s ft/min m/min kg/m^3 lb/ft^3 g/cm^3 m^2 ft^2 in^2 cm^2 mm^2 m mm um ft in "
    "kg/s kg/h t/h lb/s lb/min lb/h m^3/s m^3/min m^3/h ft^3/s ft^3/min K degC degF degR W kW hp N lbf Pa*s cP"
)
_STANDARD_STATE = (
    "standard conditions",
    "That is what the gas would give at standard or ambient conditions. Use its state at this station instead.",
)


class Guess(NamedTuple):
    """A mistake, and the SI `value` that it would give in the step at hand."""

    name: str
    advice: str
    value: float
    is_rare: bool = False


def diagnose(
    problem: Problem, step: Step, reading: Reading, chains: Sequence[Values], answered: Collection[str]
) -> tuple[str, str] | None:
    """The name of the mistake and the advice for it. `chains` are the student's own values, then the right ones."""
    sources = (problem.entry(name) for name in dict.fromkeys(step.inputs.values()) if name not in answered)
    skipped = [source for source in sources if isinstance(source, Step)]
    targets = [(values, target) for values in chains if is_number(target := step.attempt(values))]

    def fitting(tried: Iterator[Guess], target: float) -> list[Guess]:
        found = [guess for guess in tried if _matches(reading, guess.value, target, step)]
        return sorted(found, key=lambda guess: _unlikeliness(reading, guess, step))

    # A mistake in this very step is likelier than one in a step before it that was never checked.
    for values, target in targets:
        found = fitting(guesses(problem, step, values), target) + _wrong_unit(reading, target, step)
        if found:
            return _named(found, bool(skipped) and _could_be_rounding(reading, target, step))
    for values, target in targets:
        if found := fitting(_earlier_mistakes(problem, step, values, skipped), target):
            return _named(found, _could_be_rounding(reading, target, step))
    return None


def _named(found: list[Guess], could_be_rounding: bool) -> tuple[str, str]:
    name, advice = found[0].name, found[0].advice
    if other := next((guess.name for guess in found if guess.name != name), None):
        advice += f" The mistake “{other}” gives this number too."
    if could_be_rounding:
        advice += " Rounding to three figures on the way can do this too."
    return name, advice


def guesses(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    """Every result that a known mistake gives in this step."""
    yield from _mistakes(problem, step, values)
    yield from _other_stations(problem, step, values)


def _mistakes(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    for mistake in problem.mistakes:
        try:
            results = list(mistake.rerun(step, values))
            yield from (Guess(mistake.name, mistake.advice, value, mistake.is_rare) for value in results)
        except (ArithmeticError, ValueError):  # a student's earlier values can be absurd
            continue


def _earlier_mistakes(problem: Problem, step: Step, values: Values, skipped: Sequence[Step]) -> Iterator[Guess]:
    """A mistake in a step that has no answer shows here. One mistake can spoil several such steps at once."""
    together: dict[tuple[str, str, int], dict[str, float]] = {}
    for earlier in skipped:
        seen: Counter[str] = Counter()
        for name, advice, value, is_rare in _mistakes(problem, earlier, values):
            if is_number(value):
                seen[advice] += 1
                together.setdefault((name, advice, seen[advice]), {})[earlier.name] = value
                where = f"The mistake is in the {earlier.meaning}."
                yield Guess(name, f"{where} {advice}", step.attempt({**values, earlier.name: value}), is_rare)
    for (name, advice, _), spoilt in together.items():
        if len(spoilt) > 1:
            yield Guess(name, f"The mistake is in {' and '.join(spoilt)}. {advice}", step.attempt({**values, **spoilt}))


def counterparts(problem: Problem, entry: Entry) -> list[Entry]:
    """The same quantity at other stations."""
    return [
        other
        for other in problem.calculation.entries.values()
        if entry.station and other.station not in (None, entry.station) and other.variable is entry.variable
    ]


def _other_stations(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    arguments = step.arguments(values)
    swaps: dict[tuple[str | None, str | None], dict[str, float]] = {}
    for symbol, name in step.inputs.items():
        entry = problem.calculation.entries[name]
        for other in counterparts(problem, entry):
            # In place of a standard value, only the step's own station's is likely.
            if entry.station != STANDARD or step.station in (other.station, None):
                swaps.setdefault((entry.station, other.station), {})[symbol] = values[other.name]
    for other in counterparts(problem, step):
        yield Guess(*_station_advice(step.station, other.station), values[other.name])
    for (here, there), swap in swaps.items():
        changes = [swap]
        if len(swap) > 1:
            changes += [{symbol: value} for symbol, value in swap.items()]
        for change in changes:
            yield Guess(*_station_advice(here, there), attempt(step.equation, arguments | change))


def _station_advice(here: str | None, there: str | None) -> tuple[str, str]:
    if there == STANDARD:
        return _STANDARD_STATE
    if here == STANDARD:
        return "local for standard", "A standard flow goes with standard conditions, not with those in the pipe."
    return "another station", f"That uses a value from station {there}, where this step needs station {here}'s."


def _matches(reading: Reading, guess: float, target: float, step: Step) -> bool:
    if not is_number(guess) or not guess or math.isclose(guess, target, rel_tol=1e-9):
        return False
    window = _NEAR_WINDOW if error(guess, target, step.variable) < _NEAR else _FAR_WINDOW
    return error(reading.value, guess, step.variable) <= window or is_rounded(reading, guess, step.variable)


def _unlikeliness(reading: Reading, guess: Guess, step: Step) -> tuple[float, bool]:
    """The nearer guess is the likelier, as far as the figures that were written can tell them apart."""
    if is_rounded(reading, guess.value, step.variable):
        return 0.0, guess.is_rare
    return error(reading.value, guess.value, step.variable), guess.is_rare


def _could_be_rounding(reading: Reading, target: float, step: Step) -> bool:
    return digits(reading) <= 3 and error(reading.value, target, step.variable) < _ROUNDING_DRIFT


def _wrong_unit(reading: Reading, target: float, step: Step) -> list[Guess]:
    """The number is right in some other unit than the one written."""
    variable = step.variable
    if not variable.si:
        if variable.domain == "between 0 and 1" and abs(reading.value / 100 - target) <= _FAR_WINDOW * target:
            return [Guess("wrong unit", "That is a percentage. Give a fraction, or write the % sign.", 0)]
        return []
    for unit in (variable.unit, variable.us_unit, *_USUAL_UNITS.split()):
        if unit and si_unit(unit) == variable.si:
            number = magnitude_in(quantity(float(target), variable.si), unit)
            is_as_written = math.isclose(magnitude_in(quantity(reading.value, variable.si), unit), reading.number)
            if not is_as_written and abs(reading.number - number) <= _FAR_WINDOW * abs(number):
                written = unit_text(f"{reading.quantity.units}")
                advice = f"The number is right in another unit, not in {written}. Follow the units through your sum."
                return [Guess("wrong unit", advice, 0)]
    return []


def how_far(reading: Reading, target: float, step: Step) -> str:
    """Too high or too low, so roughly that the answer cannot be worked back from it."""
    value, variable = reading.value, step.variable
    side = "high" if value > target else "low"
    if is_rounded(reading, target, variable, fewest=2):
        figures = "four" if variable.near_one else "three"
        return f"Too {side}, or else too roughly rounded: an answer needs at least {figures} significant figures."
    if variable.near_one and value >= 1:
        return "Too high. A voidage is below 1, and the little that it lacks is the point: give four figures or more."
    if value * target == 0:
        return f"Too {side}: check whether it can be zero."
    if value * target < 0:
        return f"Too {side}: the sign is wrong."
    ratio = max(value / target, target / value)
    if ratio >= 1.95:
        return f"Too {side}, by a factor of about {format_number(ratio, 1)}."
    percent = 100 * abs(value / target - 1)
    if variable.near_one and percent < 2 and error(value, target, variable) > 0.05:
        share = format_number(100 * error(value, target, variable), 1)
        return f"Too {side}. It looks close, but the solids' share, 1 − ε, is about {share} % off."
    if percent < 1 or (variable.near_one and percent < 2):
        return f"Slightly too {side}. Keep four or more figures on the way, and check each input."
    size = f"Too {side}, by about {format_number(percent, 1)} %."
    if _could_be_rounding(reading, target, step):
        return f"{size} If you rounded on the way, keep four figures or more."
    return size
