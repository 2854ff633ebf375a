"""What a method returns: the line's sections, and from them its totals, its warnings and its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.line import Equipment, Line
from pneuteach.markup import escape, markdown_table
from pneuteach.methods.limits import ADVISED_MARGIN, Kind, Limit, kinds_for, local_limits, margin_text, missing_for
from pneuteach.methods.properties import intake_loss, si
from pneuteach.methods.sections import CAUSES, Section, State
from pneuteach.physics.notation import L, P, V, dP, rho_g
from pneuteach.units import Quantity, System, format_number, unit_text
from pneuteach.variable import Variable

_KINDS: tuple[Kind, ...] = ("saltation", "choking")
_COMPRESSIBLE_MACH = 0.3
_ROUNDING = 1e-9
drop = dP.like("dP", "pressure_drop", dP.latex, dP.meaning, unit="kPa")


def heading(title: str, variable: Variable, system: System) -> str:
    """A title with its unit, such as "Drop (kPa)"."""
    return f"{title} ({unit_text(variable.display_unit(system))})"


def in_si(values: Mapping[str, Quantity | None]) -> dict[str, float | None]:
    """Quantities as plain SI numbers, for JSON. None stays None."""
    return {key: None if value is None else si(value) for key, value in values.items()}


def totals(result: "Result") -> dict[str, Quantity | None]:
    """The figures that sum a result up, by title."""
    return {
        "Pressure drop": result.pressure_drop,
        "Blower pressure rise": result.blower_pressure_rise,
        "Lowest gas velocity": result.min_gas_velocity,
        "Saltation velocity": result.saltation_velocity,
        "Choking velocity": result.choking_velocity,
    }


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """`sections` are in flow order. `cautions` are the method's own warnings, and `notes` what it assumed."""

    line: Line
    method: str
    sections: Sequence[Section]
    calculation: Calculation
    cautions: Sequence[str] = ()
    notes: Sequence[str] = ()

    @property
    def pressure_drop(self) -> Quantity:
        """From the feed point to the end of the route."""
        return self._quantity(drop, self.sections[0].inlet.pressure - self.sections[-1].outlet.pressure)

    @property
    def blower_pressure_rise(self) -> Quantity:
        """The line's drop and the loss in the blower's intake."""
        return self._quantity(drop, si(self.pressure_drop) + si(intake_loss(self.line)))

    @property
    def losses(self) -> dict[str, Quantity]:
        """The pressure drop by cause."""
        by_cause = {cause: sum(section.losses.get(cause, 0) for section in self.sections) for cause in CAUSES}
        return {cause: self._quantity(drop, total) for cause, total in by_cause.items() if total}

    @property
    def min_gas_velocity(self) -> Quantity:
        """The lowest at any station in the pipe."""
        in_pipe = [s for s in self.sections if not isinstance(self.line.route[s.part], Equipment)] or self.sections
        return self._quantity(V, min(state.velocity for s in in_pipe for state in (s.inlet, s.outlet)))

    @property
    def saltation_velocity(self) -> Quantity | None:
        """The largest along the legs that it applies to."""
        return self._largest("saltation")

    @property
    def choking_velocity(self) -> Quantity | None:
        """The largest along the legs that rise."""
        return self._largest("choking")

    @cached_property
    def limits(self) -> list[Limit]:
        """The saltation and choking velocities at each station where they apply."""
        return local_limits(self.line, self.sections)

    def tightest(self, kind: Kind) -> Limit | None:
        """The station with the least margin."""
        return min((limit for limit in self.limits if limit.kind == kind), key=lambda x: x.margin, default=None)

    @property
    def failures(self) -> list[str]:
        """Why the line fails its design check. Empty if it passes."""
        needed = self.line.design.velocity_margin or 1
        found = [
            f"{self._margin_text(limit)}; the margin must be at least {needed:g}." for limit in self._below(needed)
        ]
        rating = self.line.blower.max_pressure_rise
        if rating is not None and si(self.blower_pressure_rise) > si(rating) * (1 + _ROUNDING):
            found.append(
                f"The line needs {self._text(self.blower_pressure_rise)}; the blower gives {self._text(rating)}."
            )
        return found

    @property
    def passes(self) -> bool:
        """Whether the line keeps its velocity margin and its blower's rating."""
        return not self.failures

    @property
    def verdict(self) -> str:
        """A sentence on whether the line works, and if not, why."""
        if self.failures:
            return "✗ The line fails. " + " ".join(self.failures)
        rise, rating = self._text(self.blower_pressure_rise), self.line.blower.max_pressure_rise
        if rating is None:
            verdict = f"✓ The line works, if its blower can add {rise}."
        else:
            verdict = f"✓ The line works: it needs {rise} of the blower's {self._text(rating)}."
        if self._unchecked:
            verdict += f" Not checked: {' and '.join(self._unchecked)}."
        return verdict

    @property
    def warnings(self) -> list[str]:
        """What makes the result less sure, or the design less safe, without failing it."""
        found = [*self.calculation.warnings, *self.cautions]
        for limit in self._below(ADVISED_MARGIN):
            found.append(f"{self._margin_text(limit)}; {ADVISED_MARGIN} times is advised.")
        for kind in self._unchecked:
            keys = " and ".join(missing_for(self.line, kind))
            found.append(f"{kind.capitalize()} was not checked: give {keys} under [solids].")
        mach = max(state.mach for section in self.sections for state in (section.inlet, section.outlet))
        if mach > _COMPRESSIBLE_MACH:
            found.append(f"The gas reaches Mach {mach:.2f}. The method is meant for slower flow.")
        return list(dict.fromkeys(found))

    def table(self) -> list[list[str]]:
        """The stations in flow order, as rows of text under a row of headings."""
        columns = {"Distance": L, "Pressure": P, "Velocity": V, "Density": rho_g, "Drop": drop}
        headings = [heading(title, variable, self.line.units) for title, variable in columns.items()]

        def cells(state: State, *fall: float) -> list[str]:
            values = (state.distance, state.pressure, state.velocity, state.density, *fall)
            return [format_number(self._quantity(v, x).m) for v, x in zip(columns.values(), values, strict=False)]

        feed = self.sections[0].inlet
        rows = [[s.outlet.label, s.name, *cells(s.outlet, s.pressure_drop)] for s in self.sections]
        return [["Station", "After", *headings], [feed.label, "feed point", *cells(feed), ""], *rows]

    def summary(self) -> dict[str, str]:
        """The totals, as text."""
        texts = {title: f"{format_number(q.m)} {q.units}" for title, q in totals(self).items() if q is not None}
        for limit in filter(None, map(self.tightest, _KINDS)):
            texts[f"{limit.kind.capitalize()} velocity"] += f" (least local margin {margin_text(limit.margin)})"
        return texts

    def as_dict(self) -> dict[str, Any]:
        """Plain SI values, as `pneuteach solve --json` prints them."""
        states = [self.sections[0].inlet, *(section.outlet for section in self.sections)]
        figures = {
            "pressure_drop_Pa": self.pressure_drop,
            "blower_pressure_rise_Pa": self.blower_pressure_rise,
            "min_gas_velocity_m_s": self.min_gas_velocity,
            "saltation_velocity_m_s": self.saltation_velocity,
            "choking_velocity_m_s": self.choking_velocity,
        }
        return {
            "method": self.method,
            **in_si(figures),
            "passes": self.passes,
            "verdict": self.verdict,
            "warnings": self.warnings,
            "notes": list(self.notes),
            "losses_Pa": in_si(self.losses),
            "stations": [
                {"label": s.label, "distance_m": s.distance, "pressure_Pa": s.pressure, "gas_velocity_m_s": s.velocity}
                for s in states
            ],
        }

    def __repr__(self) -> str:
        summary = [f"{title}: {value}" for title, value in self.summary().items()]
        return "\n".join([*summary, *(f"⚠ {warning}" for warning in self.warnings), self.verdict])

    def _repr_markdown_(self) -> str:
        table = markdown_table([[escape(cell) for cell in row] for row in self.table()], "llrrrrr")
        summary = " · ".join(f"{title} **{value}**" for title, value in self.summary().items())
        lines = [*(f"⚠ {warning}" for warning in self.warnings), *self.notes]
        return "\n\n".join([table, summary, f"**{escape(self.verdict)}**", *map(escape, lines)])

    @property
    def _unchecked(self) -> list[Kind]:
        applies = {kind for part in self.line.route for kind in kinds_for(part)}
        return [kind for kind in _KINDS if kind in applies and missing_for(self.line, kind)]

    def _below(self, margin: float) -> list[Limit]:
        return [limit for limit in map(self.tightest, _KINDS) if limit and limit.margin < margin * (1 - _ROUNDING)]

    def _margin_text(self, limit: Limit) -> str:
        state, units = limit.state, self.line.units
        where = f"At station {state.label}" if state.label else f"At {L.text(state.distance, units)} from the feed"
        velocity = V.text(limit.velocity, units)
        return f"{where} the gas moves at {margin_text(limit.margin)} times the {limit.kind} velocity of {velocity}"

    def _largest(self, kind: Kind) -> Quantity | None:
        velocities = [limit.velocity for limit in self.limits if limit.kind == kind]
        return self._quantity(V, max(velocities)) if velocities else None

    def _quantity(self, variable: Variable, value: float) -> Quantity:
        return variable.to_quantity(float(value), self.line.units)

    def _text(self, pressure: Quantity) -> str:
        return drop.text(si(pressure), self.line.units)
