"""A lab's table of riser gradients, set against the vertical model of the momentum-balance method."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pneuteach.errors import InputError
from pneuteach.markup import escape, markdown_table
from pneuteach.methods.lab_table import Column, read_measurements
from pneuteach.physics import choking, drag, flow, friction, momentum, wall_friction
from pneuteach.physics import notation as n
from pneuteach.units import Q, Quantity
from pneuteach.variable import Variable

__all__ = ["Agreement", "RiserComparison", "compare_riser"]

_gradient = Variable("gradient", "gradient", r"\Delta P/L", "pressure gradient", "Pa/m", "psi/ft")
_COLUMNS = (
    Column(["gas velocity", "air velocity", "superficial velocity", "velocity", "V", "U"], [n.V]),
    Column(["solids flux", "mass flux", "flux", "G", "Gs"], [n.G]),
    Column(["pressure gradient", "gradient", "dP/dz", "dP/L", "dpdz"], [_gradient]),
)
_RISER_LAWS = (
    flow.reynolds_number, friction.churchill, wall_friction.fanning, wall_friction.konno_saito,
    momentum.riser_particle_velocity,
)  # fmt: skip
_FAR_OFF = 3


@dataclass(frozen=True)
class Agreement:
    """The ratio of model to measurement over some points. `too_low` counts those where it is below 1."""

    points: int
    median: float
    lowest: float
    highest: float
    too_low: int


@dataclass(frozen=True, eq=False, repr=False)
class RiserComparison:
    """The arrays are in SI, with an entry for each row of the table. `rig` holds the pipe, gas and solids in SI."""

    source: str
    velocity: np.ndarray
    flux: np.ndarray
    measured: np.ndarray
    rig: Mapping[str, float]
    includes_gas_weight: bool

    def model(self, velocity: float | np.ndarray, flux: float | np.ndarray) -> np.ndarray:
        """The model's gradient in Pa/m, at superficial velocities in m/s and solids fluxes in kg/(m² s)."""
        values: dict[str, Any] = {**self.rig, "V": velocity, "G": flux, "w_s": flux, "A": 1.0, "L": 1.0}
        for equation in _RISER_LAWS:
            values[equation.result.name] = equation.unchecked(values)
        # With no solids their velocity may be zero, and means nothing.
        values["epsilon"] = flow.voidage.unchecked(values | {"V_p": np.where(flux, values["V_p"], 1.0)})
        values["rho_mix"] = flow.mixture_density.unchecked(values)
        if not self.includes_gas_weight:
            values["rho_mix"] -= self.rig["rho_g"]
        return np.asarray(momentum.riser.unchecked(values))

    @cached_property
    def ratios(self) -> np.ndarray:
        """Model over measurement."""
        return self.model(self.velocity, self.flux) / self.measured

    @property
    def gas_only(self) -> Agreement | None:
        """The agreement at the points without solids, or None if there are none."""
        return _agreement(self.ratios[self.flux == 0])

    @property
    def with_solids(self) -> Agreement | None:
        """The agreement at the other points, or None if there are none."""
        return _agreement(self.ratios[self.flux > 0])

    @cached_property
    def warnings(self) -> list[str]:
        """Where the model does not apply to the data, or is far from them."""
        found = drag.terminal_velocity.out_of_range(self.rig)
        choked = sum(
            velocity < choking.choking_velocity.evaluate({**self.rig, "G": flux})
            for velocity, flux in zip(self.velocity, self.flux, strict=True)
            if flux
        )
        if choked:
            found.append(f"Points below the choking velocity: {choked}. The model is meant for dilute flow only.")
        if not 1 / _FAR_OFF < np.median(self.ratios) < _FAR_OFF:
            found.append(f"The model is typically out more than {_FAR_OFF} times. Check the units and the rig's data.")
        return found

    def table(self) -> list[list[str]]:
        """The summary figures, as rows of text under a row of headings."""
        groups = {"Gas only": self.gas_only, "With solids": self.with_solids}
        rows = [
            [title, str(a.points), *(f"{ratio:.3f}" for ratio in (a.median, a.lowest, a.highest)), str(a.too_low)]
            for title, a in groups.items()
            if a
        ]
        return [["Model ÷ measured", "Points", "Median", "Lowest", "Highest", "Points too low"], *rows]

    def __repr__(self) -> str:
        rows = [
            f"{title}: {points} points; model/measured has a median of {median}, from {low} to {high}; {under} too low"
            for title, points, median, low, high, under in self.table()[1:]
        ]
        return "\n".join([*rows, *(f"Warning: {warning}" for warning in self.warnings)])

    def _repr_markdown_(self) -> str:
        return "\n\n".join([markdown_table(self.table(), "lrrrrr"), *(f"⚠ {escape(text)}" for text in self.warnings)])


def compare_riser(
    path: str | os.PathLike[str],
    *,
    pipe_diameter: Quantity | str,
    particle_diameter: Quantity | str,
    particle_density: Quantity | str,
    gas_density: Quantity | str,
    viscosity: Quantity | str,
    roughness: Quantity | str = "0 mm",
    terminal_velocity: Quantity | str | None = None,
    includes_gas_weight: bool = True,
) -> RiserComparison:
    """Read a CSV or xlsx table of gas velocity, solids flux and pressure gradient, with the units in its header.

    The gradients must be those of steady flow, clear of the feeder. A differential gauge whose leads are full of the
    same gas does not feel that gas's weight: for such readings, pass `includes_gas_weight=False`.

    >>> beads = {"particle_diameter": "150 um", "particle_density": "2500 kg/m^3", "pipe_diameter": "80 mm"}
    >>> lab = compare_riser("solutions/data/riser-synthetic.csv", gas_density="1.2 g/L", viscosity="0.018 cP", **beads)
    >>> round(lab.gas_only.median, 2)
    0.98
    """
    given = {n.D: pipe_diameter, n.d_p: particle_diameter, n.rho_p: particle_density, n.rho_g: gas_density}
    given |= {n.eta: viscosity, n.k: roughness}
    if terminal_velocity is not None:
        given[n.U_t] = terminal_velocity
    rig = {variable.name: float(variable.read(Q(value))) for variable, value in given.items()}
    for small, large in ((n.d_p, n.D), (n.k, n.D), (n.rho_g, n.rho_p)):
        if rig[small.name] >= rig[large.name]:
            raise InputError(f"{small.keyword} must be less than {large.keyword}. Check both units.")
    rig.setdefault("U_t", float(drag.terminal_velocity.evaluate(rig)))
    table = read_measurements(path, _COLUMNS)
    velocity, flux, measured = (table.values[name] for name in ("V", "G", "gradient"))
    return RiserComparison(table.source, velocity, flux, measured, rig, includes_gas_weight)


def _agreement(ratios: np.ndarray) -> Agreement | None:
    if not ratios.size:
        return None
    median, lowest, highest = (float(pick(ratios)) for pick in (np.median, np.min, np.max))
    return Agreement(ratios.size, median, lowest, highest, int(np.sum(ratios < 1)))
