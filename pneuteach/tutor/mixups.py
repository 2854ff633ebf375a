"""The right formula with a wrong number in it: another station's, a neighbour's, or the worked example's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import combinations

from pneuteach.calculation import STANDARD, Entry, Given, Step
from pneuteach.equation import Procedure
from pneuteach.formula.grammar import parse
from pneuteach.markup import listed
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.mistakes import Mixup, Values
from pneuteach.tutor.notation import in_words, plain_symbol
from pneuteach.tutor.paper import is_solver
from pneuteach.tutor.problem import Problem

# How common each is, beside a mistake that a lesson names. Those that are shared are split among their cases.
_LAST_STATION, _EARLIER_STATION, _LATER_STATION, _SOME_OF_THE_STATE = 1.0, 0.15, 0.02, 0.8
_SHARED_BY_TWINS, _SHARED_BY_NEIGHBOURS, _SHARED_BY_PURE_NUMBERS = 0.8, 0.2, 0.02
_SWAPPED, _ADDED, _EXAMPLE = 0.08, 0.4, 0.4
_STANDARD_STATE = (
    "standard conditions",
    "That is what the gas would give at standard or ambient conditions. Use its state at this station instead.",
)


def _says(advice: str, *entries: Entry) -> Callable[[], str]:
    return lambda: advice.format(*map(in_words, entries))


@lru_cache(maxsize=1024)
def counterparts(problem: Problem, entry: Entry) -> list[Entry]:
    """The same quantity at other stations."""
    return [
        other
        for other in problem.calculation.entries.values()
        if entry.station and other.station not in (None, entry.station) and other.variable is entry.variable
    ]


@lru_cache(maxsize=1024)
def _station_weights(problem: Problem, entry: Entry) -> dict[Entry, float]:
    """The last one that was worked out is the likeliest to be used again."""
    names = list(problem.calculation.entries)
    others = counterparts(problem, entry)
    before = names[: names.index(entry.name)]
    earlier = [other for other in others if other.name in before and other.station != STANDARD]
    weights = dict.fromkeys(others, _LATER_STATION) | dict.fromkeys(earlier, _EARLIER_STATION)
    likeliest = [*earlier[-1:], *(other for other in others if STANDARD in (entry.station, other.station))]
    return weights | dict.fromkeys(likeliest, _LAST_STATION)


def other_stations(problem: Problem, step: Step, values: Values) -> list[Mixup]:
    """The step's own value, or any of its inputs, taken from another station."""

    def mixup(here: str | None, there: str | None, weight: float, inputs: dict[str, float], result: float = 0) -> Mixup:
        name, advice = _station_advice(here, there)
        return Mixup(name, partial(str, advice), weight, inputs, result, True)

    found = []
    term = problem.entry(step.inputs.get(_last_term(step), ""))
    for other, weight in _station_weights(problem, step).items():
        copied = mixup(step.station, other.station, weight, {}, values[other.name])
        if term and other.name in step.inputs.values():
            found.append(copied._replace(wording=_says("That is still {}. It leaves out the term {}.", other, term)))
        elif not term or other.station != STANDARD:
            found.append(copied)
    swaps: defaultdict[tuple[str | None, str | None], dict[str, float]] = defaultdict(dict)
    weights = {}
    for symbol, name in step.inputs.items():
        entry = problem.calculation.entries[name]
        for other, weight in _station_weights(problem, entry).items():
            # In place of a standard value, only the step's own station's is likely.
            if entry.station != STANDARD or step.station in (other.station, None):
                swaps[entry.station, other.station][symbol] = values[other.name]
                weights[symbol, other.station] = weight
    for (here, there), swap in swaps.items():
        for count in {1, 2, len(swap)}:
            for some in map(dict, combinations(swap.items(), count)):
                weight = min(weights[symbol, there] for symbol in some)
                found.append(mixup(here, there, weight * _SOME_OF_THE_STATE ** (count < len(swap)), some))
    return found


def _station_advice(here: str | None, there: str | None) -> tuple[str, str]:
    if there == STANDARD:
        return _STANDARD_STATE
    if here == STANDARD:
        return "local for standard", "A standard flow goes with standard conditions, not with those in the pipe."
    return "another station", f"That uses a value from station {there}, where this step needs station {here}'s."


def _last_term(step: Step) -> str:
    """The symbol that is added last, where the step is a sum that ends in one."""
    if isinstance(step.equation, Procedure) or (tree := parse(step.equation.formula)).kind != "sum":
        return ""
    return tree.args[-1].name


@lru_cache(maxsize=1024)
def neighbours(problem: Problem, step: Step, entry: Entry) -> dict[Entry, float]:
    """What else of this entry's dimension a student can have at hand for `step`, with weights.

    A twin is likelier: it has the same variable, role or letter.
    """
    own, stations, later = entry.variable, counterparts(problem, entry), _needing(problem, step)
    alike = [
        other
        for other in problem.calculation.entries.values()
        if other.variable.si == own.si and other.variable.unit is not None and other is not entry
        if other not in stations and other.name not in later and other.name not in problem.unlisted
        if other.name in problem.in_play
    ]
    twins = [
        other
        for other in alike
        if other.variable is own or (own.role and other.variable.role == own.role) or _letter(other) == _letter(entry)
    ]
    shared = _SHARED_BY_NEIGHBOURS if own.si else _SHARED_BY_PURE_NUMBERS
    weights = dict.fromkeys(alike, shared / max(len(alike), 2))
    return weights | dict.fromkeys(twins, _SHARED_BY_TWINS / max(len(twins), 2))


def _letter(entry: Entry) -> str:
    return plain_symbol(entry.latex).partition("_")[0]


@lru_cache(maxsize=256)
def _needing(problem: Problem, step: Step) -> set[str]:
    later = {step.name}
    for entry in problem.calculation.entries.values():
        if isinstance(entry, Step) and not later.isdisjoint(entry.sources.values()):
            later.add(entry.name)
    return later


def another_result(problem: Problem, step: Step, values: Values) -> Iterator[Mixup]:
    """The answer is that of another step, or a given."""
    for other, weight in neighbours(problem, step, step).items():
        if is_number(values[other.name]) and values[other.name]:
            wording = _says("That is the value of {}. This blank is {}.", other, step)
            yield Mixup("another quantity", wording, weight, {}, values[other.name])


def inputs_mixed_up(problem: Problem, step: Step, values: Values) -> Iterator[Mixup]:
    """A neighbour stands in an input's place or is added to it, or the input is left from the worked example."""
    entries = problem.calculation.entries
    inputs = {symbol: entries[name] for symbol, name in step.inputs.items() if is_number(values[name])}
    for symbol, entry in inputs.items():
        for other, weight in neighbours(problem, step, entry).items():
            in_place = partial(_in_place_of, other, entry, neighbours(problem, step, entry), values)
            yield Mixup("another quantity", in_place, weight, {symbol: values[other.name]})
            both = {symbol: values[entry.name] + values[other.name]}
            if symbol == _last_term(step):
                wording = _says("That adds {} as a further term, which this sum does not have.", other)
                yield Mixup("a term too many", wording, weight, both)
            elif isinstance(entry, Given) and isinstance(other, Given) and _letter(entry) == _letter(other):
                wording = _says("That adds {} to {}. Only the second belongs here.", other, entry)
                yield Mixup("a term too many", wording, weight * _ADDED, both)
    for (first, one), (second, other) in combinations(inputs.items(), 2):
        if one.variable.si == other.variable.si and _letter(one) == _letter(other):
            wording = _says("That has {} and {} in each other's places.", one, other)
            swapped = {first: values[other.name], second: values[one.name]}
            yield Mixup("two quantities swapped", wording, _SWAPPED, swapped)
    yield from _from_the_example(problem, inputs)


def _in_place_of(other: Entry, entry: Entry, among: Iterable[Entry], values: Values) -> str:
    """Of neighbours that have one value, nobody can tell which was taken."""
    equals = [in_words(each) for each in among if values[each.name] == values[other.name]]
    return f"That uses {' or '.join(equals)} in place of {in_words(entry)}."


def _from_the_example(problem: Problem, inputs: Mapping[str, Entry]) -> Iterator[Mixup]:
    for changed in _example_values(problem):
        if kept := {symbol: changed[entry.name] for symbol, entry in inputs.items() if entry.name in changed}:
            names = listed([in_words(inputs[symbol]) for symbol in kept])
            advice = f"That keeps the worked example's {names}. Use your own numbers."
            yield Mixup("number from the example", partial(str, advice), _EXAMPLE, kept)


@lru_cache(maxsize=16)
def _example_values(problem: Problem) -> list[dict[str, float]]:
    """Each number of the example, alone and with what it makes of the steps that take it directly."""
    calculation = problem.calculation
    found = []
    for name, value in problem.example.items():
        takers = [step for step in calculation.steps.values() if name in step.inputs.values() and not is_solver(step)]
        found.append({name: value} | {step.name: step.attempt({**calculation.values, name: value}) for step in takers})
    return found
