"""The hunt for the errors in Agarwal's printed worksheet 3. Its figures are the same for every student."""

import math

from pneuteach.calculation import Calculation
from pneuteach.course.set_givens import require
from pneuteach.equation import Equation
from pneuteach.methods.properties import si
from pneuteach.physics import flow
from pneuteach.physics import notation as n
from pneuteach.physics.zenz_othmer import K, dP_gas, dP_solids
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.units import Q

_PRINTED = (
    (n.P, "7.618 psia", "P_20", "P_{20}", "inlet pressure of row 20"),
    (n.dP, "0.668 psi", "dP_20", r"\Delta P_{20}", "total of row 20"),
    (dP_gas, "0.084 psi", "gas_19", r"\Delta P_\mathrm{gas,19}", "gas friction of row 19"),
    (dP_solids, "0.690 psi", "solids_19", r"\Delta P_\mathrm{solids,19}", "solids friction of row 19"),
    (K, 1.2, "K_stated", r"K_\mathrm{stated}", "friction multiplier"),
    (n.mu, 6.54, "mu_stated", r"\mu_\mathrm{stated}", "loading"),
    (n.T, "25 degC", "T", "T", "air temperature"),
)
_mu_used = n.mu.like("mu_used", "loading_used", r"\mu_\mathrm{used}", "loading that the printed columns imply")

_implied_loading = Equation(
    "Loading behind two printed terms", _mu_used, "dP_solids / (K * dP_gas)", (dP_solids, K, dP_gas),
    idea="Turn the formula for solids friction round. Row 19 has the largest figures, so rounding hurts it least.",
)  # fmt: skip
_implied_density = Equation(
    "Density behind a loading", n.rho_g, "rho_g * mu / mu_used", (n.rho_g, n.mu, _mu_used),
    idea="With the same solids rate, velocity and pipe, the loading is inversely proportional to the air's density.",
)  # fmt: skip
_implied_molar_mass = Equation(
    "Molar mass behind a density", n.M, "rho_g * R * T / P", (n.rho_g, n.R, n.T, n.P),
    idea="The loading is inversely proportional to the density at the pick-up. Find it, then use the gas law.",
)  # fmt: skip


def collector_counted_twice(values: Values) -> float:
    """The last pressure, less the article's dust collector once more."""
    return values["P_last"] - si(Q("0.2 psi"))


def check_printed(calculation: Calculation, pick: Picker) -> None:
    """The student reads the article's table, so an exercise's givens must agree with it."""
    values = calculation.values
    for variable, value, name, _, _ in _PRINTED:
        is_printed = math.isclose(values[name], variable.read(value), rel_tol=1e-3)
        require(pick, calculation, name, is_printed, f"{name} is printed in the article as {value}. Do not set it.")
    is_alike = math.isclose(values["rho_0"] / values["P_0"], si(Q("0.075 lb/ft^3")) / si(Q("14.7 psi")), rel_tol=3e-3)
    fault = "The article has air of 0.075 lb/ft³ at 14.7 psia. Keep rho_0 in that proportion to P_0."
    require(pick, calculation, "M_used", is_alike, fault)


def add_audit(calculation: Calculation) -> None:
    """Add the printed figures and their steps. The calculation has the ambient state already, as `P_0` and `rho_0`."""
    step = calculation.step
    for variable, value, name, latex, meaning in _PRINTED:
        calculation.give(variable, value, name, latex=latex, meaning=f"printed {meaning}")
    label = {"latex": r"P_\mathrm{last}", "meaning": "outlet pressure that row 20 should have"}
    step("P_last", flow.pressure_downstream, P="P_20", dP="dP_20", **label)
    step("mu_used", _implied_loading, dP_solids="solids_19", K="K_stated", dP_gas="gas_19")
    label = {"latex": r"\rho_\mathrm{used}", "meaning": "pick-up density that gives this loading"}
    step("rho_used", _implied_density, rho_g="rho_0", mu="mu_stated", **label)
    label = {"latex": r"M_\mathrm{used}", "meaning": "molar mass that the worksheet takes for air"}
    step("M_used", _implied_molar_mass, rho_g="rho_used", P="P_0", **label)
