"""Weigh the accounts of a wrong number. A false diagnosis is worse than none, so one must be much the likeliest.

Each account's evidence is how common it is, times how likely it is to give the figures that were written. It is set
against chance, which stands for every slip that nobody thought of, and against honest rounding.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from pneuteach.calculation import Step
from pneuteach.tutor.answers import Reading
from pneuteach.tutor.closeness import error, is_number, likelihood, rounding_error, size, unit_size_of
from pneuteach.tutor.guesses import Guess, all_guesses, known_guesses
from pneuteach.tutor.misread_units import usual_units
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.problem import Problem
from pneuteach.units import magnitude_in, quantity, unit_text

_ODDS_OVER_CHANCE, _ODDS_OF_KNOWN, _ODDS_OVER_ROUNDING = 22, 12, 10
_CHANCE = 0.25  # unknown slips crowd near the right answer: their density is this, over the logarithm of the error
_NEAREST, _FARTHEST = 0.05, 0.5  # nearer or farther than these logarithms, that density changes no more
_WILD, _CHANCE_OF_WILD = math.log(20), 0.02  # but few land further out than this
_ANOTHER_CHAIN, _FROM_OTHER_VALUES = 0.02, 0.4  # a student who has a wrong answer seldom goes on from the right one
_DISTANT, _LOOSE = 0.3, 0.004  # this far out, a known mistake need match only so closely
_RIVAL = 0.5  # a second account is told if it has this share of the first's evidence
# How common each is, beside a mistake that a lesson names.
_WRONG_UNIT, _DECIMAL_POINT, _SIGN_LOST = 0.3, 0.07, 0.2
_PERCENT_OF_A_FRACTION, _PERCENT = 1.0, 0.08


@dataclass(frozen=True)
class Diagnosis:
    """`advice` is for the student, and `name` for reports."""

    name: str
    advice: str


def diagnose(
    problem: Problem,
    step: Step,
    reading: Reading,
    chains: Sequence[Values],
    answered: Collection[str],
    honest: float,
    known_only: bool = False,
) -> Diagnosis | None:
    """The mistake, if one stands out.

    `chains` are the student's own values, then any others that they may have worked from. `honest` is the evidence for
    rounding. With `known_only`, only the mistakes that are listed for this very step are tried.
    """
    guesses: list[Guess] = []
    evidence: list[np.ndarray] = []
    chance = 0.0
    for index, values in enumerate(chains):
        if not is_number(target := step.attempt(values)):
            continue
        is_far = index > 0 and error(step.attempt(chains[0]), target, step.variable) > _ANOTHER_CHAIN
        if known_only or is_far:
            tried = known_guesses(problem, step, values)
        else:
            tried = all_guesses(problem, step, values, answered)
        if not known_only:
            tried += _miswritten(reading, target, step)
        if not tried:
            continue
        results = np.array([guess.value for guess in tried], dtype=float)
        weights = np.array([guess.weight for guess in tried]) * _FROM_OTHER_VALUES**is_far
        is_a_slip = (abs(results - target) > 1e-9 * abs(target)) & (results != 0)
        guesses += tried
        evidence.append(is_a_slip * weights * _densities(reading, tried, results, target, step))
        chance = max(chance, _chance(reading, target, step) * _FROM_OTHER_VALUES**is_far)
    if not guesses:
        return None
    accounts = _accounts(guesses, np.concatenate(evidence))
    # Fewer guesses have less chance of a coincidence.
    odds_over_chance = _ODDS_OF_KNOWN if known_only else _ODDS_OVER_CHANCE
    if not accounts or accounts[0].evidence < max(odds_over_chance * chance, _ODDS_OVER_ROUNDING * honest):
        return None
    return _named(accounts)


def exact_mistake(problem: Problem, step: Step, reading: Reading, values: Values) -> Diagnosis | None:
    """A known mistake that gives just this number, however short it is: 0.44 is not 0.444 rounded."""
    exact = (guess for guess in known_guesses(problem, step, values) if math.isclose(guess.value, reading.value))
    if reading.value and (guess := max(exact, key=lambda guess: guess.weight, default=None)):
        return Diagnosis(guess.name, guess.wording())
    return None


def _densities(
    reading: Reading, guesses: Sequence[Guess], results: np.ndarray, target: float, step: Step
) -> np.ndarray:
    """Far from the right answer there is room to know a known mistake even through loose working."""
    variable = step.variable
    is_known = np.array([guess.is_known for guess in guesses])
    is_distant = is_known & (abs(results - target) > _DISTANT * size(target, variable))
    scale = size(reading.value, variable)
    window = max(_LOOSE * scale, rounding_error(reading, variable, max(reading.figures, 2)))
    is_near_answer = abs(results - reading.value) <= window
    return np.maximum(likelihood(reading, results, variable), (is_distant & is_near_answer) * scale / (2 * window or 1))


def _chance(reading: Reading, target: float, step: Step) -> float:
    value = reading.value
    if step.variable.near_one:
        value, target = 1 - value, 1 - target
    if value * target <= 0:
        return _CHANCE / _FARTHEST
    distance = abs(math.log(abs(value)) - math.log(abs(target)))
    if distance > _WILD:
        return _CHANCE_OF_WILD
    return _CHANCE / min(max(distance, _NEAREST), _FARTHEST)


@dataclass
class _Account:
    """Guesses that tell the same story: they have the same advice, or give exactly the same number."""

    evidence: float
    guess: Guess
    advice: str
    values: list[float]

    def takes_in(self, guess: Guess, advice: str) -> bool:
        """Two known mistakes stay apart even if they give one number, and so do mistakes in different steps."""
        both_known = guess.is_known and self.guess.is_known
        is_another = guess.name != self.guess.name and (both_known or guess.is_earlier != self.guess.is_earlier)
        is_same_number = any(math.isclose(guess.value, value, rel_tol=1e-5) for value in self.values)
        if advice != self.advice and (is_another or not is_same_number):
            return False
        self.values.append(guess.value)
        if guess.is_known and not self.guess.is_known:  # an author's words are better than derived ones
            self.guess, self.advice = guess, advice
        return True


def _accounts(guesses: Sequence[Guess], evidence: np.ndarray) -> list[_Account]:
    """Those worth a thought, likeliest first."""
    least = max(evidence.max() / 20, _CHANCE_OF_WILD)
    accounts: list[_Account] = []
    for index in sorted(np.flatnonzero(evidence >= least).tolist(), key=lambda index: -round(evidence[index], 6)):
        guess, advice = guesses[index], guesses[index].wording()
        if not any(account.takes_in(guess, advice) for account in accounts):
            accounts.append(_Account(float(evidence[index]), guess, advice, [guess.value]))
    return accounts


def _named(accounts: Sequence[_Account]) -> Diagnosis | None:
    """The likeliest, with a close rival if it has one. Of several that are alike, none can be believed."""
    best, *others = accounts
    is_foreseen = best.guess.is_known and not best.guess.is_earlier
    rivals = [other for other in others if other.guess.is_known or not is_foreseen]
    advice = best.advice
    if rivals and rivals[0].evidence >= _RIVAL * best.evidence:
        advice += f" Another mistake gives this number too: {_continued(rivals.pop(0).advice)}"
    coincidences = (rival.evidence for rival in rivals if not math.isclose(rival.values[0], best.values[0]))
    if not best.guess.is_known and sum(coincidences) > best.evidence:
        return None
    return Diagnosis(best.guess.name, advice)


def _continued(sentence: str) -> str:
    if sentence.split()[0].istitle():
        return sentence[0].lower() + sentence[1:]
    return sentence


def _miswritten(reading: Reading, target: float, step: Step) -> Iterator[Guess]:
    """The sum is right, but the answer has another unit, its point in another place, or lacks its sign."""

    def guess(name: str, advice: str, value: float, weight: float) -> Guess:
        return Guess(name, partial(str, advice), value, weight)

    variable = step.variable
    if not variable.near_one:
        for factor in (10, 0.1, 100, 0.01, 1000, 0.001):
            advice = "The figures are right, but a power of ten is not. Check each conversion and the decimal point."
            yield guess("power of ten", advice, target * factor, _DECIMAL_POINT)
    yield guess("wrong sign", "The size is right, but the sign is wrong.", -target, _SIGN_LOST)
    if not variable.si:
        if 0 < target < 1:
            weight = _PERCENT_OF_A_FRACTION if variable.domain == "between 0 and 1" else _PERCENT
            yield guess(
                "wrong unit",
                "That is 100 times too large, as a percentage is. Give a fraction, or write the % sign.",
                100 * target,
                weight,
            )
        return
    step_size = unit_size_of(reading, variable)
    for unit in dict.fromkeys(filter(None, (variable.unit, variable.us_unit, variable.si, *usual_units(variable.si)))):
        number = magnitude_in(quantity(float(target), variable.si), unit)
        value = reading.value + (number - reading.number) * step_size
        yield Guess("wrong unit", partial(_other_unit_advice, unit, reading), value, _WRONG_UNIT)


def _other_unit_advice(unit: str, reading: Reading) -> str:
    right, written = unit_text(unit), unit_text(f"{reading.quantity.units}")
    return f"The number is right in another unit, {right}, not in {written}. Follow the units through your sum."
