"""Saltation and choking, compared with the gas velocity at each station where they apply."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pneuteach.line import Hose, Line, Part, Pipe
from pneuteach.methods.properties import si, terminal_velocity
from pneuteach.methods.sections import Section, State
from pneuteach.physics import choking, flow, saltation

Kind = Literal["saltation", "choking"]

ADVISED_MARGIN = 1.5
_NEEDS = {"saltation": ["particle_diameter"], "choking": ["particle_diameter", "particle_density"]}


@dataclass(frozen=True)
class Limit:
    """The least gas velocity, in m/s, that keeps the solids in suspension at one station."""

    kind: Kind
    state: State
    velocity: float

    @property
    def margin(self) -> float:
        """The gas velocity over this least one."""
        return self.state.velocity / self.velocity


def margin_text(margin: float) -> str:
    """Rounded down, so that a near miss never reads as enough. One that sits on a round figure keeps it.

    >>> margin_text(1.4998), margin_text(1.5 - 1e-12), margin_text(1.15)
    ('1.49', '1.50', '1.15')
    """
    return f"{math.floor(margin * 100 + 1e-6) / 100:.2f}"


def kinds_for(part: Part) -> list[Kind]:
    """The limits that apply to a part. A sloping pipe can fail in either way."""
    if isinstance(part, Hose):
        return ["saltation"]
    if not isinstance(part, Pipe):
        return []
    degrees = part.inclination.m_as("deg")
    applies: dict[Kind, bool] = {"saltation": degrees < 90 - 1e-9, "choking": degrees > 0}
    return [kind for kind in applies if applies[kind]]


def missing_for(line: Line, kind: Kind) -> list[str]:
    """The keys that the file would need for this check."""
    keys = _NEEDS[kind]
    if kind == "choking" and line.solids.terminal_velocity is not None:
        keys = ["particle_density"]
    return [key for key in keys if getattr(line.solids, key) is None]


def local_limits(line: Line, sections: Sequence[Section]) -> list[Limit]:
    """Both ends of each section, in flow order, for every check that the file has the data for."""
    kinds = [[kind for kind in kinds_for(part) if not missing_for(line, kind)] for part in line.route]
    places = dict.fromkeys(
        (kind, state, section.diameter)
        for section in sections
        for kind in kinds[section.part]
        for state in (section.inlet, section.outlet)
    )
    return [Limit(kind, state, _least_velocity(line, kind, state, diameter)) for kind, state, diameter in places]


def _least_velocity(line: Line, kind: Kind, state: State, diameter: float) -> float:
    size, density = line.solids.particle_diameter, line.solids.particle_density
    local = {"w_s": si(line.solids.rate), "D": diameter, "rho_g": state.density}
    if kind == "saltation":
        assert size is not None
        return saltation.rizk.evaluate(local | {"d_p": si(size)})
    assert density is not None
    flux = flow.solids_flux.evaluate(local | {"A": flow.pipe_area.evaluate(local)})
    solids = {"G": flux, "rho_p": si(density), "U_t": terminal_velocity(line, state.density)}
    return choking.choking_velocity.evaluate(local | solids)
