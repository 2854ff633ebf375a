"""The hunt for the errors in Agarwal's printed worksheet 3. Its figures are the same for every student."""

from pneuteach.calculation import Calculation
from pneuteach.equation import Equation
from pneuteach.physics import flow
from pneuteach.physics import notation as n
from pneuteach.physics.zenz_othmer import K, dP_gas, dP_solids
from pneuteach.tutor.blanks import Blank, Choice, Number, Option
from pneuteach.tutor.mistakes import wrong_formula, wrong_value
from pneuteach.units import Q, magnitude_in

_GROUP = "The printed worksheet"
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

MISTAKES = (
    wrong_value(
        "printed value copied", "That is the printed outlet pressure. Do the subtraction yourself.",
        "P_last", lambda _: magnitude_in(Q("7.150 psia"), "Pa"),
    ),
    wrong_value(
        "dust collector counted twice", "The row's total has the dust collector in it already.",
        "P_last", lambda v: v["P_last"] - magnitude_in(Q("0.2 psi"), "Pa"),
    ),
    wrong_value(
        "stated loading copied", "That is the loading that it states. Find the one that its friction columns imply.",
        "mu_used", lambda v: v["mu_stated"],
    ),
    wrong_formula("K left out", "That ratio is K times the loading.", _implied_loading, "dP_solids / dP_gas"),
    wrong_formula(
        "density ratio upside down", "A higher loading means less air, and so a lower density.",
        _implied_density, "rho_g * mu_used / mu",
    ),
    wrong_value(
        "stated density used", "That belongs to the stated density. Find the density that gives the loading used.",
        "M_used", lambda v: _implied_molar_mass.unchecked({"rho_g": v["rho_0"], "T": v["T"], "P": v["P_0"]}),
    ),
)  # fmt: skip

_bend_row = Choice(
    "bend_row",
    "After 80 ft of pipe, the first bend belongs in row 9. In which row has the worksheet worked it?",
    group=_GROUP,
    options={
        "nine": Option("Row 9.", "Row 9 has the same friction as row 8, which is 10 ft of pipe.", ("9",)),
        "ten": Option("Row 10.", "Its friction is doubled, so the bend has slipped down by a row.", ("10",)),
        "eleven": Option("Row 11.", "Row 11 is the first with any lift, but its friction is that of 10 ft.", ("11",)),
        "nowhere": Option("It is left out.", "One row here has more friction than 10 ft of pipe can explain."),
    },
    answer="ten",
    hints=[
        "A bend counts as a longer piece of pipe.",
        "Run your eye down the gas friction column, and look for a jump.",
    ],
)
_height = Choice(
    "height",
    "The riser is 40 ft high. Through what height has the worksheet lifted the pellets?",
    group=_GROUP,
    options={
        "thirty": Option("30 ft.", "That is three rows of pipe. Is there lift in any other row?", ("30", "30 ft")),
        "forty": Option("40 ft.", "Four rows have lift, but do they all have the same?", ("40", "40 ft")),
        "fifty": Option(
            "50 ft.", "Row 14 lifts through a bend's equivalent length, which is no height.", ("50", "50 ft")
        ),
        "sixty": Option("60 ft.", "That would need lift in row 10 as well. Look at its entry.", ("60", "60 ft")),
    },
    answer="fifty",
    hints=["The lift is proportional to the height gained.", "Row 11 rises 10 ft. Measure each row's lift against it."],
)
_density_at = Choice(
    "density_at",
    "At which pressure was the *outlet* density of row 20 worked out?",
    group=_GROUP,
    options={
        "outlet": Option("The printed outlet pressure.", "It should be. But put that pressure in the gas law and see."),
        "mean": Option(
            "The mean of inlet and outlet.", "That is nearer, but it does not round to the printed density."
        ),
        "inlet": Option("The inlet pressure.", "The density columns lag a row behind the pressure columns."),
        "corrected": Option("Your corrected outlet pressure.", "That pressure appears nowhere in the worksheet."),
    },
    answer="inlet",
    hints=[
        "Use the ideal gas law, with the molar mass that the worksheet uses.",
        "Work out the density at each of these pressures, and round it to three decimals.",
    ],
)


def add_audit(calculation: Calculation) -> list[Blank | str]:
    """The calculation has the article's ambient state already, as `P_0` and `rho_0`."""
    step, calculation.group = calculation.step, _GROUP
    for variable, value, name, latex, meaning in _PRINTED:
        calculation.give(variable, value, name, latex=latex, meaning=f"printed {meaning}")
    label = {"latex": r"P_\mathrm{last}", "meaning": "outlet pressure that row 20 should have"}
    step("P_last", flow.pressure_downstream, P="P_20", dP="dP_20", **label)
    step("mu_used", _implied_loading, dP_solids="solids_19", K="K_stated", dP_gas="gas_19")
    label = {"latex": r"\rho_\mathrm{used}", "meaning": "pick-up density that gives this loading"}
    step("rho_used", _implied_density, rho_g="rho_0", mu="mu_stated", **label)
    label = {"latex": r"M_\mathrm{used}", "meaning": "molar mass that the worksheet takes for air"}
    step("M_used", _implied_molar_mass, rho_g="rho_used", P="P_0", **label)
    # Another row's rounded figures give a slightly different ratio.
    return [
        "P_last",
        _bend_row,
        _height,
        Number("mu_used", tolerance=0.025),
        Number("M_used", tolerance=0.025),
        _density_at,
    ]
