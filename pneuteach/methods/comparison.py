"""One line through every method, side by side."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pneuteach.errors import CannotConvey, NotCovered
from pneuteach.line import Line
from pneuteach.markup import escape, listed, markdown_table
from pneuteach.methods import METHODS, solve
from pneuteach.methods.properties import as_line, si
from pneuteach.methods.result import Result, totals
from pneuteach.methods.sections import CAUSES
from pneuteach.units import format_number, unit_text

__all__ = ["Comparison", "compare"]


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Each method is in one of three: it gave a result, does not cover the line, or finds that it cannot convey."""

    line: Line
    results: Mapping[str, Result]
    not_covered: Mapping[str, str]
    cannot_convey: Mapping[str, str]

    @property
    def spread(self) -> float | None:
        """The highest pressure drop over the lowest, less one. None with fewer than two results."""
        drops = [si(result.pressure_drop) for result in self.results.values()]
        return max(drops) / min(drops) - 1 if len(drops) > 1 else None

    @property
    def passes(self) -> bool:
        """At least one method covers the line, and every one that does passes it."""
        return bool(self.results) and not self._failed

    @property
    def verdict(self) -> str:
        """A sentence on the methods by which the line works, and those by which it fails."""
        passed = [method for method, result in self.results.items() if result.passes]
        if not self._failed:
            return f"✓ The line works by {listed(passed)}." if passed else "✗ No method covers this line."
        if not passed:
            return f"✗ The line fails by {listed(self._failed)}."
        return f"✗ The methods disagree: the line works by {listed(passed)}, but fails by {listed(self._failed)}."

    @property
    def remarks(self) -> list[str]:
        """What stands under the table: the spread, then each method's failures and warnings, or why it is missing."""
        found = []
        if self.spread is not None:
            lowest, *_, highest = sorted(self.results, key=lambda method: si(self.results[method].pressure_drop))
            found.append(f"The highest drop ({highest}) is {100 * self.spread:.0f} % above the lowest ({lowest}).")
        for method, result in self.results.items():
            found += [f"✗ {method}: {failure}" for failure in result.failures]
            found += [f"⚠ {method}: {warning}" for warning in result.warnings]
        found += [f"✗ {method}: {reason}" for method, reason in self.cannot_convey.items()]
        return found + [f"Left out, {method}: {reason}" for method, reason in self.not_covered.items()]

    def table(self) -> list[list[str]]:
        """A column for each method that gave a result, as rows of text under a row of headings. Empty if none did."""
        results = list(self.results.values())
        if not results:
            return []
        columns = [{cause.capitalize(): loss for cause, loss in r.losses.items()} | totals(r) for r in results]
        rows = [["Method", *self.results]]
        for title in (*map(str.capitalize, CAUSES), *totals(results[0])):
            values = [column.get(title) for column in columns]
            if units := [unit_text(f"{value.units}") for value in values if value is not None]:
                rows.append([f"{title} ({units[0]})", *("" if x is None else format_number(x.m) for x in values)])
        return [*rows, ["Verdict", *("✓ works" if result.passes else "✗ fails" for result in results)]]

    def as_dict(self) -> dict[str, Any]:
        """Plain SI values. Each entry of `results` is what that method alone would give."""
        return {
            "method": "all",
            "results": {method: result.as_dict() for method, result in self.results.items()},
            "not_covered": dict(self.not_covered),
            "cannot_convey": dict(self.cannot_convey),
            "spread": self.spread,
            "passes": self.passes,
            "verdict": self.verdict,
        }

    def __repr__(self) -> str:
        table = self.table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        rows = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in table]
        return "\n".join([*rows, *self.remarks, self.verdict])

    def _repr_markdown_(self) -> str:
        rows = [[escape(cell) for cell in row] for row in self.table()]
        table = [markdown_table(rows, "l" + "r" * len(self.results))] if rows else []
        return "\n\n".join([*table, f"**{escape(self.verdict)}**", *map(escape, self.remarks)])

    @property
    def _failed(self) -> list[str]:
        return [*(method for method, result in self.results.items() if not result.passes), *self.cannot_convey]


def compare(line: Line | str | os.PathLike[str]) -> Comparison:
    """Work out a line, or a line file, by every method. One that gives no result says why.

    >>> comparison = compare(Line.example("hdpe"))
    >>> list(comparison.results), round(comparison.spread, 2)
    (['segments', 'momentum-balance'], 0.63)
    >>> list(comparison.not_covered)
    ['zenz-othmer', 'air-lift']
    """
    line = as_line(line)
    results, not_covered, cannot_convey = {}, {}, {}
    for method in METHODS:
        try:
            results[method] = solve(line, method)
        except NotCovered as error:
            not_covered[method] = str(error)
        except CannotConvey as error:
            cannot_convey[method] = str(error)
    return Comparison(line, results, not_covered, cannot_convey)
