"""Round numbers for print, but no further than lets them give their printed result."""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

FIGURES = 4
MOST_FIGURES = 12
# In units of the result's last figure. A half would call for many more figures whenever a result is nearly a tie.
_SLACK = 0.55


class Rounded(NamedTuple):
    """A number, and the significant figures to which it is printed."""

    exact: float
    figures: int

    @property
    def printed(self) -> float:
        """What a reader takes it to be."""
        return float(f"{self.exact:.{self.figures - 1}e}")

    @property
    def last_figure(self) -> float:
        """One unit in the last place."""
        return 10.0 ** (math.floor(math.log10(abs(self.printed))) - self.figures + 1)


def rounded(exact: float, figures: int = FIGURES) -> Rounded:
    """To `figures`, or to one more if that is the whole number, as in 293.15."""
    if math.isclose(Rounded(exact, figures + 1).printed, exact, rel_tol=1e-12):
        return Rounded(exact, figures + 1)
    return Rounded(exact, figures)


def enough_figures(
    calculator: Callable[[Mapping[str, float]], float], inputs: Mapping[str, Rounded], result: Rounded
) -> dict[str, Rounded]:
    """The inputs, with more figures for those whose rounding would keep the calculator from the printed result.

    >>> inputs = {"a": rounded(18.87463), "b": rounded(14.7)}
    >>> enough_figures(lambda x: x["a"] - x["b"], inputs, rounded(4.17463))["a"].printed
    18.875
    """
    inputs = dict(inputs)
    if not result.exact or not math.isfinite(result.exact):
        return inputs
    exact = {name: number.exact for name, number in inputs.items()}

    def harm(name: str) -> float:
        error = abs(calculator(exact | {name: inputs[name].printed}) - result.exact)
        return math.inf if math.isnan(error) else error

    def is_close() -> bool:
        found = calculator({name: number.printed for name, number in inputs.items()})
        return abs(found - result.printed) <= _SLACK * result.last_figure

    while not is_close() and (short := [name for name in inputs if inputs[name].figures < MOST_FIGURES]):
        worst = max(short, key=harm)
        inputs[worst] = Rounded(exact[worst], inputs[worst].figures + 1)
    return inputs
