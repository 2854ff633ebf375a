"""Every account of how a step can go wrong, with the number that it gives and how common it is."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from pneuteach.calculation import Entry, Step, attempt
from pneuteach.consistent import size_of
from pneuteach.equation import Equation, Procedure
from pneuteach.formula.grammar import parse
from pneuteach.markup import listed
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.misread_units import shown_unit, units_misread
from pneuteach.tutor.mistakes import Mixup, Values
from pneuteach.tutor.mixups import another_result, inputs_mixed_up, neighbours, other_stations
from pneuteach.tutor.notation import fed_by, in_words, symbol_of
from pneuteach.tutor.paper import attempt_each, is_solver, us_size, walked
from pneuteach.tutor.problem import Problem
from pneuteach.tutor.slips import STAND_IN, Slip, single_uses, slips_in
from pneuteach.units import describe_dimension, quantity
from pneuteach.variable import Variable

_KNOWN, _RARE, _OTHER_LAW = 1.0, 0.15, 0.15
_IN_OTHER_UNITS, _IN_ONE_PLACE = 0.6, 0.4
# A mistake counts for this much with each step that it lies back, and one that is only derived for less again.
_EARLIER, _DERIVED_EARLIER = 0.3, 0.5
_PART_FOR_WHOLE = 0.1
_MOST_EARLIER_STEPS = 10


class Guess(NamedTuple):
    """A mistake, and the SI `value` that it would give in the step at hand.

    `weight` says how common it is. One that `is_known` was described by an author, and not derived. One that
    `is_earlier` was made in another step. Few are ever shown, so `wording` makes the advice only when it is wanted.
    """

    name: str
    wording: Callable[[], str]
    value: float
    weight: float
    is_known: bool = False
    is_earlier: bool = False


def known_guesses(problem: Problem, step: Step, values: Values) -> list[Guess]:
    """The mistakes that the problem lists, and the gas's state taken from another station."""
    return [*_listed_mistakes(problem, step, values), *_tried(step, values, other_stations(problem, step, values))]


def all_guesses(problem: Problem, step: Step, values: Values, answered: Collection[str]) -> list[Guess]:
    """Those in this step, and those in earlier steps that show here because nobody checked them."""
    return [*_in_step(problem, step, values), *_earlier(problem, step, values, answered)]


def _in_step(problem: Problem, step: Step, values: Values) -> list[Guess]:
    mixups = list(another_result(problem, step, values))
    if not is_solver(step):
        mixups += [*inputs_mixed_up(problem, step, values), *units_misread(problem, step, values)]
    found = [*known_guesses(problem, step, values), *_tried(step, values, mixups), *_other_laws(problem, step, values)]
    if not isinstance(step.equation, Procedure):
        found += [*_slips(problem, step, values), *_neighbours_in_one_place(problem, step, values)]
    return found


def _listed_mistakes(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    for mistake in problem.mistakes:
        try:
            results = list(mistake.rerun(step, values))
        except (ArithmeticError, ValueError):  # a student's earlier values can be absurd
            continue
        for value in filter(is_number, results):
            yield Guess(mistake.name, partial(str, mistake.advice), value, _RARE if mistake.is_rare else _KNOWN, True)


def _tried(step: Step, values: Values, changes: Sequence[Mixup]) -> list[Guess]:
    """What each change of the inputs makes of the step, worked out for all of them at once."""
    if not changes:
        return []
    arguments = {variable.name: variable.constant for variable in step.equation.variables} | step.arguments(values)
    for symbol in {symbol for change in changes for symbol in change.inputs}:
        arguments[symbol] = np.array([change.inputs.get(symbol, arguments[symbol]) for change in changes])
    results = attempt_each(step.equation, arguments) + np.zeros(len(changes))
    return [
        Guess(change.name, change.wording, change.result or result, change.weight, change.is_known)
        for change, result in zip(changes, results.tolist(), strict=True)
    ]


def _slips(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    """A slip that spoils the dimensions gives another number in each set of units that the step can be worked in."""
    slips, arguments = slips_in(step.equation.formula), step.arguments(values)
    for index, sizes in enumerate(_sets_of_units(problem, step)):
        results = walked(step.equation, [slip.tree for slip in slips], arguments, sizes)
        for slip, value in zip(slips, results.tolist(), strict=True):
            weight = slip.weight * _IN_OTHER_UNITS ** bool(index)
            yield Guess(slip.name, partial(_slip_advice, problem, step, slip), value, weight)


@lru_cache(maxsize=256)
def _sets_of_units(problem: Problem, step: Step) -> list[dict[Variable, float]]:
    """The SI size of each variable's unit, for each set in which the right formula works. The likeliest is first."""
    equation, calculation = step.equation, problem.calculation
    if equation.units:
        return [{}]
    sets: list[dict[Variable, float]] = [{}]
    if calculation.system == "US":
        sets.insert(0, {variable: us_size(variable.si) for variable in (*equation.variables, equation.result)})
    entries = {v: calculation.entries[step.inputs[v.name]] for v in equation.variables if v.name in step.inputs}
    shown = {v: size_of(shown_unit(problem, entry)).factor for v, entry in (entries | {equation.result: step}).items()}
    as_shown = walked(equation, [parse(equation.formula)], step.arguments(calculation.values), shown)
    is_new = all(any(not np.isclose(size, each.get(v, 1.0)) for v, size in shown.items()) for each in sets)
    if is_new and np.isclose(as_shown[0], calculation.values[step.name], atol=0):
        sets.insert(0, shown)
    return sets


def _neighbours_in_one_place(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    for symbol, tree in single_uses(step.equation.formula):
        entry = problem.entry(step.inputs.get(symbol, ""))
        if entry and symbol not in step.equation.units and (others := neighbours(problem, step, entry)):
            stand_ins = {STAND_IN: np.array([values[other.name] for other in others])}
            (results,) = walked(step.equation, [tree], step.arguments(values), extra=stand_ins)
            for (other, weight), value in zip(others.items(), results.tolist(), strict=True):
                yield Guess("another quantity", partial(_one_place_advice, other, entry), value, weight * _IN_ONE_PLACE)


def _one_place_advice(other: Entry, entry: Entry) -> str:
    return f"In one place, that uses {in_words(other)} for {in_words(entry)}."


def _slip_advice(problem: Problem, step: Step, slip: Slip) -> str:
    calculation, variables = problem.calculation, step.equation.variables
    symbols = {variable.name: symbol_of(calculation, step, variable) for variable in variables}
    alone = {variable.name: in_words(fed_by(calculation, step, variable)) for variable in variables}
    return slip.advice(symbols, alone) + _dimension_without(step.equation, slip)


def _dimension_without(equation: Equation, slip: Slip) -> str:
    """Where a plain factor is missing, the dimension of what is left shows the student how to catch it next time."""
    variables = {variable.name: variable for variable in equation.variables}
    factor, result = variables.get(slip.parts[0].name), equation.result
    if slip.name not in ("factor left out", "divisor left out") or not factor or not factor.si or equation.units:
        return ""
    rest = describe_dimension(quantity(1.0, result.si) / quantity(1.0, factor.si))
    trial = {name: 1.1 + 0.3 * index for index, name in enumerate(variables)}
    doubled = equation.unchecked(trial | {factor.name: 2 * trial[factor.name]})
    if not np.isclose(doubled, 2 * equation.unchecked(trial), atol=0) or rest.startswith("a quantity"):
        return " Follow the units through your working: they do not come out right."
    return f" Without it, you have {rest}, not {describe_dimension(result.si)}."


def _other_laws(problem: Problem, step: Step, values: Values) -> Iterator[Guess]:
    for law, inputs in _laws_for(problem, step):
        advice = f"That comes from another law, which does not belong in this step: {law.title}."
        value = attempt(law, {symbol: values[name] for symbol, name in inputs.items()})
        yield Guess("another law", partial(str, advice), value, _OTHER_LAW)


@lru_cache(maxsize=256)
def _laws_for(problem: Problem, step: Step) -> list[tuple[Equation, dict[str, str]]]:
    """Each other equation that gives this step's variable, with the entries that would feed it."""
    entries = problem.calculation.entries
    feeding: dict[Variable, str] = {entry.variable: name for name, entry in reversed(entries.items())}
    feeding |= {entries[name].variable: name for name in problem.calculation.behind(step.name)[:-1]}
    feeding |= {v: step.inputs[v.name] for v in step.equation.variables if v.name in step.inputs}
    found = []
    for law in problem.laws():
        needed = [variable for variable in law.variables if variable.constant is None]
        if law.result is step.variable and law is not step.equation and all(v in feeding for v in needed):
            found.append((law, {variable.name: feeding[variable] for variable in needed}))
    return found


def _earlier(problem: Problem, step: Step, values: Values, answered: Collection[str]) -> list[Guess]:
    distances = _unchecked(problem, step, answered)
    guesses_in = _listed_mistakes if is_solver(step) else _in_step
    spoilt: list[tuple[Guess, dict[str, float]]] = []
    together: defaultdict[tuple[str, int], list[tuple[Step, Guess]]] = defaultdict(list)
    for earlier, distance in distances.items():
        seen: Counter[str] = Counter()
        for guess in guesses_in(problem, earlier, values):
            if guess.is_known and distance == 1:
                seen[guess.wording()] += 1
                together[guess.wording(), seen[guess.wording()]].append((earlier, guess))
            share = _EARLIER**distance * _DERIVED_EARLIER ** (not guess.is_known)
            spoilt.append((_placed(guess, [earlier], share), {earlier.name: guess.value}))
    for made in together.values():
        if len(made) > 1:  # one mistake can spoil several steps at once
            steps = [earlier for earlier, _ in made]
            spoilt.append((_placed(made[0][1], steps, _EARLIER), {each.name: guess.value for each, guess in made}))
    if not is_solver(step):
        spoilt += _parts_for_wholes(problem, step, values, answered)
    return _carried_to(step, list(distances), values, spoilt)


def _unchecked(problem: Problem, step: Step, answered: Collection[str]) -> dict[Step, int]:
    """The nearest steps behind this one that have no answer, in order, with how many steps back each lies."""
    distances: dict[Step, int] = {}
    queue = [step]
    for later in queue:
        for source in map(problem.entry, later.inputs.values()):
            is_open = isinstance(source, Step) and source.name not in answered and source.variable.unit is not None
            if isinstance(source, Step) and is_open and source not in distances and len(queue) <= _MOST_EARLIER_STEPS:
                distances[source] = distances.get(later, 0) + 1
                if not (is_solver(source) or is_solver(step)):
                    queue.append(source)
    return {each: distances[each] for each in problem.calculation.steps.values() if each in distances}


def _parts_for_wholes(
    problem: Problem, step: Step, values: Values, answered: Collection[str]
) -> Iterator[tuple[Guess, dict[str, float]]]:
    """A sum that was checked can still be written out again in a later step, and lose a term there."""
    for source in map(problem.entry, dict.fromkeys(step.inputs.values())):
        if isinstance(source, Step) and source.name in answered and not isinstance(source.equation, Procedure):
            equation = source.equation
            terms = parse(equation.formula).args
            slips = [s for s in slips_in(equation.formula) if s.name == "term left out" and s.parts[0] in terms]
            results = walked(equation, [slip.tree for slip in slips], source.arguments(values))
            for slip, value in zip(slips, results.tolist(), strict=True):
                wording = partial(_part_advice, problem, source, slip)
                yield Guess(slip.name, wording, value, _PART_FOR_WHOLE), {source.name: value}


def _part_advice(problem: Problem, whole: Step, slip: Slip) -> str:
    return f"Only a part of the {whole.meaning} went in. {_slip_advice(problem, whole, slip)}"


def _placed(guess: Guess, steps: Sequence[Step], share: float) -> Guess:
    def wording() -> str:
        places = list(dict.fromkeys(f"the {step.meaning}" for step in steps))
        return f"The mistake is in {listed(places)}. {guess.wording()}"

    return Guess(guess.name, wording, guess.value, guess.weight * share, guess.is_known, True)


def _carried_to(
    step: Step, between: Sequence[Step], values: Values, spoilt: Sequence[tuple[Guess, Mapping[str, float]]]
) -> list[Guess]:
    """Each guess with what it makes of `step`, when its values are carried through the steps `between`."""
    if not spoilt:
        return []
    places: defaultdict[str, dict[int, float]] = defaultdict(dict)
    for index, (_, changes) in enumerate(spoilt):
        for name, value in changes.items():
            places[name][index] = value
    columns = dict(values)

    def spoil(name: str) -> None:
        columns[name] = columns[name] + np.zeros(len(spoilt))
        columns[name][list(places[name])] = list(places[name].values())

    for name in places.keys() - {each.name for each in between}:
        spoil(name)
    for each in (*between, step):
        if each is step or not is_solver(each):
            columns[each.name] = attempt_each(each.equation, each.arguments(columns))
        spoil(each.name)
    results = columns[step.name].tolist()
    return [guess._replace(value=value) for (guess, _), value in zip(spoilt, results, strict=True)]
