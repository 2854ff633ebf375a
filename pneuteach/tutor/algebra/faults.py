"""Find how a wrong formula differs from the right one, and say so without giving the right one away."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pneuteach.formula.tree import Node, power, product, symbol_names, walk
from pneuteach.markup import listed
from pneuteach.tutor.algebra.values import (
    ENOUGH_POINTS,
    TOLERANCE,
    Pair,
    Points,
    Values,
    agree,
    evaluate,
    one_at_a_time,
)

_MOST_TERMS = 32
_MOST_LEEWAY = 0.1  # where rounding could move a value by more than this, the point proves nothing


class Fault(NamedTuple):
    """A short name for what is wrong with a formula, and plain advice."""

    name: str
    advice: str


_TERM_SIGN = Fault("wrong sign", "One term has the wrong sign. Check which way each one acts.")
_MISSING_TERM = Fault("missing term", "A term is missing. Check that you have counted every part.")
_EXTRA_TERM = Fault("extra term", "One of your terms does not belong. Check where each one comes from.")


def symbols_that_matter(formula: Node, points: Points) -> list[str]:
    """The symbols that do not cancel out."""
    names = symbol_names(formula)
    if not names:
        return []
    moved = dict(points)
    for name, row in zip(names, np.eye(len(names), dtype=bool), strict=True):
        old = points[name]
        moved[name] = Values(*(np.where(row[:, None], np.roll(part, 1), part) for part in (old.sign, old.log)))
    before, after = evaluate(formula, points), evaluate(formula, moved)
    return [name for index, name in enumerate(names) if not agree(after[index], before)]


def find_fault(pair: Pair) -> Fault | None:
    """The simplest single change that explains the answer, or None."""
    answer, target = pair.answer_values, pair.target_values
    if not np.any(answer.real & (answer.sign != 0)):
        return _not_real(pair)
    leeway = np.minimum(pair.leeway, _MOST_LEEWAY)
    if agree(-answer, target, leeway):
        return Fault("wrong sign", "The size is right, but the sign of the whole formula is wrong.")
    if agree(Values.of(1.0) / answer, target, leeway):
        return Fault("upside down", "Your formula is upside down. Check which side you divided by.")
    used = symbols_that_matter(pair.answer, pair.points)
    missing = [name for name in symbols_that_matter(pair.target, pair.points) if name not in used]
    fault = (
        _ratio_fault(answer / target, pair.leeway, pair, missing, "your formula")
        or _term_fault(pair, leeway)
        or _several_terms_fault(pair)
        or _inner_fault(pair, missing)
    )
    if fault:
        return fault
    if not missing:
        return _misplaced_symbols(pair)
    if len(missing) > 2:
        return Fault("missing symbol", "The answer depends on several symbols that your formula leaves out.")
    return Fault("missing symbol", f"The answer depends on {' and '.join(missing)}, but your formula does not.")


def _inner_fault(pair: Pair, missing: Sequence[str]) -> Fault | None:
    if _is_root(pair.target):
        return _fault_under_root(pair)
    return _fault_within_term(pair, missing)


def _not_real(pair: Pair) -> Fault | None:
    if pair.answer_values.real.any():
        return None
    return Fault("no real value", "Your formula has no real value. Check signs under roots, divisors and powers.")


def _is_root(formula: Node) -> bool:
    """Whether the outermost step is a power that holds symbols, such as the 1/(chi + 1) of Rizk's law."""
    return formula.kind == "power" and bool(symbol_names(formula.args[1]))


def _fault_under_root(pair: Pair) -> Fault | None:
    base, exponent = pair.target.args
    same_power = pair.answer.kind == "power" and Pair(pair.answer.args[1], exponent, pair.points).equivalent()
    inner = pair.answer.args[0] if same_power else power(pair.answer, power(exponent, -1))
    return find_fault(Pair(inner, base, pair.points))


def _misplaced_symbols(pair: Pair) -> Fault | None:
    """If only a few symbols change the ratio of wrong to right, the slip is where those stand."""
    names = symbols_that_matter(product(pair.answer, power(pair.target, -1)), pair.points)
    if _is_root(pair.target) or not 0 < len(names) <= min(3, len(symbol_names(pair.target)) - 2):
        return None
    return Fault("misplaced symbol", f"Look again at the part with {listed(names)}. The other symbols are right.")


def _terms(formula: Node) -> list[Node]:
    return [term for node in walk(formula) if node.kind == "sum" for term in node.args][:_MOST_TERMS]


def _with_each_term_scaled(formula: Node, points: Points, factor: float) -> list[Values]:
    terms = _terms(formula)
    rows = evaluate(formula, points, one_at_a_time(terms, factor))
    return [rows[index] for index in range(len(terms))]


def _term_fault(pair: Pair, leeway: np.ndarray) -> Fault | None:
    """Drop or turn round each term, at any depth. A change counts only if it stands out from the rounding."""
    answer, target = pair.answer_values, pair.target_values
    if agree(answer, target, leeway):
        return None
    for formula, factor, other, fault in (
        (pair.target, 0, answer, _MISSING_TERM),
        (pair.target, -1, answer, _TERM_SIGN),
        (pair.answer, -1, target, _TERM_SIGN),
        (pair.answer, 0, target, _EXTRA_TERM),
    ):
        if any(agree(row, other, leeway) for row in _with_each_term_scaled(formula, pair.points, factor)):
            return fault
    return None


def _several_terms_fault(pair: Pair) -> Fault | None:
    """Write the answer as a weighted sum of the target's terms, and read the weights."""
    if pair.target.kind != "sum":
        return None
    terms = np.array([(evaluate(term, pair.points) / pair.answer_values).numbers for term in pair.target.args]).T
    terms = terms / pair.leeway[:, None]
    usable = np.isfinite(terms).all(axis=1)
    if usable.sum() < ENOUGH_POINTS + terms.shape[1]:
        return None
    terms, goal = terms[usable], 1 / pair.leeway[usable]
    weights = np.linalg.lstsq(terms, goal)[0].round()
    if np.mean(np.abs(terms @ weights - goal) <= 1) < 0.95:
        return None
    if set(weights) == {0, 1}:
        return Fault("missing term", "More than one term is missing. Check that you have counted every part.")
    if set(weights) == {-1, 1}:
        return Fault("wrong sign", "Some terms have the wrong sign. Check which way each one acts.")
    return None


def _fault_within_term(pair: Pair, missing: Sequence[str]) -> Fault | None:
    """Take the rest of the target from both formulas, and compare what is left of each."""
    answer, target = pair.answer_values, pair.target_values
    for rest in _with_each_term_scaled(pair.target, pair.points, 0):
        own, theirs = answer - rest, target - rest
        leeway = pair.leeway * (np.exp(answer.log - own.log) + np.exp(target.log - theirs.log))
        if fault := _ratio_fault(own / theirs, leeway, pair, missing, "one term"):
            return fault
    return None


def _ratio_fault(ratio: Values, leeway: np.ndarray, pair: Pair, missing: Sequence[str], where: str) -> Fault | None:
    """Explain a ratio of wrong to right that is a constant, or a power of one symbol."""
    usable = ratio.real & (ratio.sign != 0) & (leeway < _MOST_LEEWAY)
    if usable.sum() < 2 * ENOUGH_POINTS or len(set(ratio.sign[usable])) > 1:
        return None
    weights = 1 / np.maximum(leeway[usable], TOLERANCE)
    goal = ratio.log[usable] * weights

    def fit(*columns: np.ndarray) -> np.ndarray | None:
        matrix = np.array(columns).T
        solution = np.linalg.lstsq(matrix, goal)[0]
        return solution if np.mean(np.abs(matrix @ solution - goal) <= 1) >= 0.95 else None

    needed = symbol_names(pair.target)
    if fit(weights) is not None:
        is_close = abs(np.median(ratio.log[usable])) < 0.04
        for name in needed:
            if is_close and _is_misrounded_power(ratio.log[usable], pair.points[name].log[usable]):
                return Fault("wrong power", f"Look again at the power of {name} in {where}. It is close.")
        if np.all(np.abs(goal) <= 0.5):
            return None
        also = ""
        if ratio.sign[usable][0] < 0:
            also = ", and has the wrong sign"
        elif is_close:
            also = ". It is close: if you rounded, keep three significant figures"
        return Fault("constant factor", f"The symbols are right, but {where} is off by a constant factor{also}.")
    for name in needed:
        if fit(weights, pair.points[name].log[usable] * weights) is not None:
            if name in missing:
                return Fault("missing symbol", f"{name} is missing from {where}.")
            return Fault("wrong power", f"Look again at the power of {name} in {where}.")
    return None


def _is_misrounded_power(log_ratio: np.ndarray, log_symbol: np.ndarray) -> bool:
    """Whether the ratio is just a power of this symbol, and a greater one than rounding to two decimals leaves."""
    matrix = np.array([np.ones_like(log_symbol), log_symbol]).T
    solution = np.linalg.lstsq(matrix, log_ratio)[0]
    return abs(solution[1]) > 0.0051 and np.allclose(matrix @ solution, log_ratio, rtol=0, atol=1e-6)
