"""A standard flow is an amount of gas. This gives its volume at a standard state other than the book's."""

import warnings
from typing import Any

import numpy as np

from pneuteach.errors import ReadingWarning, UnitError
from pneuteach.units.interface import Magnitude
from pneuteach.units.registry import BOOK_STATE, STANDARD_STATES, GasState

_AIR = 287.05  # J/(kg K)
_ROUNDED_DENSITY = 0.008  # 1.2 kg/m³ passes for air at 20 °C, and 1.225 does not
_SCFM_TEMPERATURES = (288.6, 294.4)  # K: makers count a standard cubic foot at anything from 60 to 70 °F


def standard_unit(q: Any) -> str | None:
    """pint's name for the standard volume that the flow `q` was given in, even if it has been converted since."""
    if first := vars(q).get("_standard"):
        return first
    for name, power in q.unit_items():
        if name in STANDARD_STATES and power == 1:
            return name
    return None


def restating_factor(
    flow: Any, pressure: Magnitude = None, temperature: Magnitude = None, density: Magnitude = None
) -> Magnitude:
    """What turns the SI value of `flow` into its volume at the standard state that is stated beside it, in SI.

    A plain volume flow is at that state already.

    >>> from pneuteach import Q
    >>> flow = Q("800 Nm3/h")
    >>> round(flow.m_as("m^3/h") * restating_factor(flow, pressure=101325, temperature=273.15))
    800
    """
    unit = standard_unit(flow)
    if unit is None:
        return 1.0
    own = STANDARD_STATES[unit]
    if own == BOOK_STATE:
        _check_scfm_temperature(flow, temperature)
        return 1.0
    if pressure is None and temperature is None and density is not None:
        pressure, temperature = _state_of_air(flow, density, own)
    factor = 1.0 if pressure is None else BOOK_STATE.pressure / pressure
    return factor if temperature is None else factor * temperature / BOOK_STATE.temperature


def _check_scfm_temperature(flow: Any, temperature: Magnitude) -> None:
    lowest, highest = _SCFM_TEMPERATURES
    if temperature is not None and not lowest < np.min(temperature) <= np.max(temperature) < highest:
        raise UnitError(
            f"{flow} is counted at 68 °F, but the standard temperature is far from that. State 68 °F and 14.7 psia. "
            "Or, if the flow is counted at your own standard, give it as a plain volume: Q(number, 'ft^3/min')."
        )


def _state_of_air(flow: Any, density: Magnitude, own: GasState) -> GasState:
    """The state at which `density` is that of air: the unit's `own`, or else the book's."""
    for state in (own, BOOK_STATE):
        if np.allclose(density, state.pressure / (_AIR * state.temperature), rtol=_ROUNDED_DENSITY):
            return state
    warnings.warn(
        f"{flow} was taken as {flow.to('m^3/h')} at 20 °C and 14.7 psia, so the standard density must be for that "
        "state. If it is for another, give the flow at that state as a plain volume: Q(number, 'm^3/h').",
        ReadingWarning,
        stacklevel=6,
    )
    return BOOK_STATE
