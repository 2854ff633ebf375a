"""What someone who marks by hand needs beside the right answer: its band, its follow-through, its known mistakes."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from pneuteach.calculation import STANDARD, Step
from pneuteach.markup import escape, listed
from pneuteach.shown import digits_for, shown_latex, shown_text
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number
from pneuteach.tutor.closeness import ENOUGH_FIGURES, is_number, size
from pneuteach.tutor.guesses import all_guesses, known_guesses
from pneuteach.tutor.mixups import counterparts
from pneuteach.tutor.paper import is_solver
from pneuteach.tutor.problem import Problem
from pneuteach.typeset import formula_latex

_MOST_MISTAKES, _MOST_VALUES = 4, 2
_US_FACTORS = ("144", "g_c")  # nobody who works in SI makes a mistake that is named after these


class WrongAnswer(NamedTuple):
    """What a student may write, in Markdown, with the `name` of the mistake and the `advice` for it, in plain text."""

    written: list[str]
    name: str
    advice: str


class Guidance(NamedTuple):
    """`accepted` is plain text, and `follow_through` is Markdown. Either is empty where there is nothing to say."""

    accepted: str
    follow_through: str
    wrong_answers: list[WrongAnswer]


def guidance(problem: Problem, name: str, letters: Mapping[str, str]) -> Guidance:
    """How to mark the blank `name`. Other parts are called by their `letters`."""
    blank, step = problem.blanks[name], problem.entry(name)
    match blank:
        case Number():
            assert isinstance(step, Step)
            low, high = _band(problem, step, blank.tolerance or step.variable.tolerance)
            accepted = _band_text(problem, step, low, high) + _proviso(problem, step, letters)
            return Guidance(accepted, _follow_through(problem, step, letters), _wrong_numbers(problem, step, low, high))
        case Choice():
            if isinstance(step, Step) and blank.answer is None:
                accepted = problem.right_choice(blank) + _proviso(problem, step, letters)
                return Guidance(accepted, _follow_through(problem, step, letters), [])
            others = {key: option for key, option in blank.options.items() if key != blank.answer}
            wrong_options = [WrongAnswer([escape(key)], "", option.why) for key, option in others.items()]
            return Guidance(problem.right_choice(blank), "", wrong_options)
        case Algebra():
            symbols = {symbol.name: symbol.latex for symbol in problem.symbols}
            slips = [WrongAnswer([f"${formula_latex(wrong, symbols)}$"], *words) for *words, wrong in blank.slips]
            return Guidance("any equivalent form", "", slips[:_MOST_MISTAKES])
        case Design():
            return Guidance("any choice that meets every constraint", "", [])
    return Guidance("", "", [])


def _proviso(problem: Problem, step: Step, letters: Mapping[str, str]) -> str:
    """What follows a design is marked against the student's own choice, of which the scheme has only an example."""
    behind = problem.calculation.behind(step.name)
    designs = [f"({letters[name]})" for name in behind if isinstance(problem.blanks.get(name), Design)]
    return f", with {listed(designs)} as here" if designs else ""


def _band(problem: Problem, step: Step, tolerance: float) -> tuple[float, float]:
    """In SI, as `closeness.accepts` has it: the tolerance, but not two thirds of the way to another station's value."""
    values = problem.calculation.values
    right = values[step.name]
    margin = tolerance * float(size(right, step.variable))
    limits = []
    if step.variable.is_state and step.station != STANDARD:
        limits = [right + (values[other.name] - right) * 2 / 3 for other in counterparts(problem, step)]
    low = max([right - margin, *(limit for limit in limits if limit < right)])
    high = min([right + margin, *(limit for limit in limits if limit > right)])
    return low, high


def _band_text(problem: Problem, step: Step, low: float, high: float) -> str:
    """The ends are rounded inwards, so that every number between them passes."""
    right, unit = problem.calculation.shown(step.name)
    ends = [_number(problem, step.name, end) for end in (low, high)]
    if ends[0] == ends[1]:
        return f"{shown_text((right, unit))} only"
    figures = digits_for((right, unit))
    while True:
        first, last = _rounded(ends[0], figures, math.ceil), _rounded(ends[1], figures, math.floor)
        if first < right < last:
            return f"{shown_text((first, ''), None)} to {shown_text((last, unit), None)}"
        figures += 1


def _rounded(number: float, figures: int, direction: Callable[[float], int]) -> float:
    if not number:
        return 0.0
    last_place = 10.0 ** (math.floor(math.log10(abs(number))) - figures + 1)
    inwards = 1e-6 if direction is math.ceil else -1e-6  # an end that is round already may fall either side
    return direction(number / last_place + inwards) * last_place


def _number(problem: Problem, name: str, value: float) -> float:
    """An SI `value` of the entry `name`, in the unit that the scheme shows."""
    calculation = problem.calculation
    return float(calculation.entries[name].variable.to_quantity(value, calculation.system).magnitude)


def _wrong_numbers(problem: Problem, step: Step, low: float, high: float) -> list[WrongAnswer]:
    """The commonest first. One that is too near the right answer to be told from it by eye is left out."""
    calculation = problem.calculation
    with np.errstate(all="ignore"):
        if any(name in calculation.steps and name not in problem.blanks for name in step.inputs.values()):
            guesses = all_guesses(problem, step, calculation.values, problem.blanks)
        else:
            guesses = known_guesses(problem, step, calculation.values)
    if calculation.system == "SI":
        guesses = [guess for guess in guesses if not any(factor in guess.name for factor in _US_FACTORS)]
    seen = {shown_text(calculation.shown(step.name), ENOUGH_FIGURES)}
    found: dict[str, WrongAnswer] = {}
    for guess in sorted(guesses, key=lambda guess: -guess.weight):
        if not guess.is_known or not is_number(guess.value) or not guess.value or low <= guess.value <= high:
            continue
        shown = calculation.shown(step.name, {step.name: guess.value})
        rough = shown_text(shown, ENOUGH_FIGURES)
        if rough in seen:
            continue
        # One mistake can be made either way round, and so give several values.
        wrong = found.setdefault(guess.name, WrongAnswer([], guess.name, guess.wording()))
        if guess.wording().endswith(wrong.advice) and len(wrong.written) < _MOST_VALUES:
            wrong.written.append(escape(shown_text(shown)))
            seen.add(rough)
    return list(found.values())[:_MOST_MISTAKES]


def _follow_through(problem: Problem, step: Step, letters: Mapping[str, str]) -> str:
    earlier = sorted(set(_parts_used(problem, step)), key=list(letters).index)
    if not earlier:
        return ""
    powers = _powers(problem, step, earlier)
    if not powers:
        parts = listed([f"({letters[name]})" for name in earlier])
        return f"Repeat the working with the student’s own {parts}."
    factors = [_as_marked(problem, step.name)]
    for name, power in powers.items():
        theirs, right = rf"\text{{their ({letters[name]})}}", _as_marked(problem, name)
        above, below = (theirs, right) if power > 0 else (right, theirs)
        ratio = rf"\dfrac{{{above}}}{{{below}}}"
        factors.append(ratio if abs(power) == 1 else rf"\left({ratio}\right)^{{{abs(power):g}}}")
    product = r" \times ".join(factors)
    return f"Expect ${product}$"


def _as_marked(problem: Problem, name: str) -> str:
    """A part's right answer in LaTeX."""
    return shown_latex(problem.calculation.shown(name))


def _parts_used(problem: Problem, step: Step) -> Iterator[str]:
    """The parts whose answers go into this step, straight or through steps that are not asked."""
    seen: set[str] = set()
    queue = [step]
    for later in queue:
        for name in set(later.sources.values()) - seen:
            seen.add(name)
            source = problem.entry(name)
            if name in problem.blanks:
                yield name
            elif isinstance(source, Step):
                queue.append(source)


def _powers(problem: Problem, step: Step, earlier: list[str]) -> dict[str, float] | None:
    """The power of each of the `earlier` answers in this one, if it is simply a product of such powers."""
    calculation = problem.calculation
    names = [*earlier, step.name]
    if not all(is_number(calculation.values[name]) and calculation.values[name] for name in names):
        return None
    # Degrees Celsius do not scale, and a search is too slow to repeat.
    if any(calculation.entries[name].variable.is_temperature for name in names):
        return None
    if any(is_solver(calculation.steps[name]) for name in calculation.behind(step.name) if name in calculation.steps):
        return None

    def response(factors: Mapping[str, float]) -> float:
        changes = {name: calculation.values[name] * factors.get(name, 1) for name in earlier}
        with np.errstate(all="ignore"):
            return calculation.reworked(step.name, changes)[step.name] / calculation.values[step.name]

    halved = {name: response({name: 0.5}) for name in earlier}
    if not all(is_number(ratio) and ratio > 0 for ratio in halved.values()):
        return None
    powers = {name: -math.log2(ratio) for name, ratio in halved.items()}
    for far in (0.02, 0.9, 50):  # a law may hold near the right values and give way to another further off
        factors = {name: far * (1 + index / 7) for index, name in enumerate(earlier)}
        if not math.isclose(response(factors), math.prod(factors[name] ** powers[name] for name in earlier)):
            return None
    return {name: round(power, 3) for name, power in powers.items() if round(power, 3)}
