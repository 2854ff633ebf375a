"""A line's sheet starts from the values in its file, and can be finished from the page alone."""

import itertools
import json
import math
import re
from pathlib import Path

import pytest

from pneuteach import Line, Q, problems
from pneuteach.notebook.givens import Givens
from pneuteach.tutor.marking import Marking

LINES = Path(__file__).with_name("lines")
WHEAT = Line.load(LINES / "wheat.toml")
g = 9.80665

LEVEL, RISER = {"kind": "horizontal", "length": "12 m"}, {"kind": "vertical", "length": "10 m"}
SLOPE = {"kind": "inclined", "length": "7 m", "angle": "30 deg"}
BEND, WIDER = {"kind": "bend", "radius_ratio": 8}, {"diameter": "110 mm"}
FILTER = {"kind": "equipment", "name": "filter", "pressure_drop": "1 kPa"}
OTHER_FILTER, LESS_GAS = FILTER | {"pressure_drop": "5 mbar"}, {"kind": "gas-change", "flow": "-20 Nm3/h"}
ROUTES = {
    "segments": [FILTER, SLOPE, BEND, RISER | WIDER, BEND | {"radius_ratio": 10}, LEVEL, OTHER_FILTER],
    "momentum-balance": [SLOPE, BEND | {"angle": "60 deg"}, RISER | WIDER, BEND, LEVEL],
    "zenz-othmer": [FILTER, LESS_GAS, RISER, BEND, {"kind": "hose", "length": "2 m"}, SLOPE | WIDER, OTHER_FILTER],
    "air-lift": [RISER, RISER | WIDER, FILTER],
}
GASES = {"gas.flow": "700 Nm3/h", "gas.mass_rate": "0.25 kg/s", "gas.pickup_velocity": "24 m/s"}
SETTINGS = {"solids.particle_diameter": "1 mm", "zenz-othmer.friction_multiplier": 1.2, "air-lift.impact_factor": 0.01}


def printed(problem):
    """The numbers in the table of givens and below it, by name."""
    text = problem.givens_table()
    found = dict(re.findall(r"`(\w+)` \| \$(-?[\d.]+)", text))
    found |= {name: number for number, name in re.findall(r"= ([\d.]+)[^$]*\$ \(`(\w+)`\)", text)}
    return {name: float(number) for name, number in found.items()}


def statuses(problem, answers):
    return {name: mark.status for name, mark in Marking(problem, answers).marks.items()}


def wheat_by_hand(page):
    """Each formula as the sheet prints it, in SI."""
    w_s, w_g, rho_p, d_p, D = page["w_s"] / 3.6, page["w_g"], page["rho_p"], page["d_p"] / 1000, page["D"] / 1000
    P_a, T = page["P_a"] * 1000, page["T"] + 273.15
    A, mu = math.pi * D**2 / 4, w_s / w_g
    rho_a = P_a * page["M"] / 1000 / (8.31446 * T)
    eta = 1.458e-6 * T**1.5 / (T + 110.4)

    def gas(P):
        return rho_a * P / P_a, w_g / (rho_a * P / P_a * A)

    def falling(rho):
        assert g * d_p**3 * rho * (rho_p - rho) / eta**2 > 83328  # the drag table's last row
        return math.sqrt(4 * g * d_p * (rho_p - rho) / (3 * 0.44 * rho))

    V_a, U_t = gas(P_a)[1], falling(rho_a)
    Re, Fr_s = rho_a * V_a * D / eta, U_t**2 / (g * d_p)
    turbulent = (-2.457 * math.log((7 / Re) ** 0.9 + 0.27 * page["k"] / 1000 / D)) ** 16
    f = 2 * ((8 / Re) ** 12 + (turbulent + (37530 / Re) ** 16) ** -1.5) ** (1 / 12)

    def friction(rho, V, L):
        Fr = V**2 / (g * D)
        solids = 0.082 * mu**-0.3 * Fr**-0.86 * Fr_s**0.25 * (D / d_p) ** 0.1
        return Fr, solids, (4 * f + solids * mu) * L / D * rho * V**2 / 2

    phi = 1 - 0.123 * (d_p / 0.3048) ** 0.3 * (rho_p / 16.018) ** 0.5
    voidage = 1 - w_s / (A * rho_p * phi * V_a)
    rho_mix = voidage * rho_a + (1 - voidage) * rho_p
    Fr_a, lambda_a, dP_ab = friction(rho_a, V_a, page["L_ab"])
    dP_ab += rho_mix * g * page["L_ab"]
    P_b = P_a + dP_ab
    rho_b, V_b = gas(P_b)
    dP_bc = 0.5 * (1 + mu) * rho_b * V_b**2 / 2
    P_c = P_b + dP_bc
    Fr_c, lambda_c, dP_cd = friction(*gas(P_c), page["L_cd"])
    rho, V = gas(P_c + dP_cd)
    dP_accel = rho * V**2 / 2 * (1 + 2 * mu * phi)
    P_d = P_c + dP_cd + dP_accel
    rho_d, V_d = gas(P_d)
    assert V_d == pytest.approx(page["V_pickup"], rel=1e-3)
    delta, chi = 1.44 * page["d_p"] + 1.96, 1.1 * page["d_p"] + 2.5
    V_salt = (4 * w_s * 10**delta * math.sqrt(g * D) ** chi / (math.pi * D**2 * rho_d)) ** (1 / (chi + 1))
    at_choking = 0.99
    for _ in range(40):
        V_p = math.sqrt(2250 * D * (at_choking**-4.7 - 1) / rho_b**0.77)
        at_choking = 1 - w_s / A / (rho_p * V_p)
    V_ch = at_choking * (falling(rho_b) + V_p)
    by_unit = {
        "m^2": {"A": A},
        "kg/m^3": {"rho_0": rho_a, "rho_a": rho_a, "rho_b": rho_b, "rho_mix_a": rho_mix},
        "m/s": {"V_a": V_a, "V_b": V_b, "U_t": U_t, "Vp_a": phi * V_a, "V_salt": V_salt, "V_ch": V_ch},
        "Pa": {"dP_ab": dP_ab, "dP_bc": dP_bc, "dP_cd": dP_cd, "dP_accel": dP_accel, "dP_blower": P_d - P_a}
        | {"P_b": P_b, "P_c": P_c, "P_d": P_d},
        "": {"Re": Re, "f": f, "mu": mu, "Fr_a": Fr_a, "Fr_c": Fr_c, "Fr_s": Fr_s, "B_bc": 0.5}
        | {"lambda_a": lambda_a, "lambda_c": lambda_c, "velocity_ratio": phi, "voidage_a": voidage},
    }
    answers = {name: f"{value:.6g} {unit}" for unit, values in by_unit.items() for name, value in values.items()}
    return answers | {"verdict": "yes" if V_salt <= V_d and V_ch <= V_b else "no"}


@pytest.mark.parametrize("student", [None, "s1024"])
def test_the_wheat_sheet_can_be_worked_from_its_page(student):
    problem = problems.load(WHEAT, student, student and "autumn")
    assert set(statuses(problem, wheat_by_hand(printed(problem))).values()) == {"correct"}


def test_the_wheat_sheet_has_the_values_of_its_file_and_the_defaults():
    stated = {"w_s": 3, "d_p": 4, "rho_p": 1300, "D": 100, "V_pickup": 26, "L_ab": 14, "L_cd": 35, "R_D_bc": 6}
    defaults = {"P_a": 101.325, "T": 20, "M": 28.96, "k": 0.04572, "dP_intake": 0}
    assert printed(problems.load(WHEAT)) == stated | defaults | {"w_g": 0.2705}
    in_us_units = printed(problems.load(WHEAT.with_changes({"units": "US"})))
    assert {name: in_us_units[name] for name in defaults} == defaults | {"P_a": 14.696, "T": 68, "k": 0.00015}


def test_an_ambient_pressure_is_printed_as_it_is_stated():
    assert printed(problems.load(WHEAT.with_changes({"gas.ambient_pressure": "13.5 psia"})))["P_a"] == 13.5


def test_the_wheat_problem_keeps_its_released_givens_and_answers():
    released = json.loads((LINES / "wheat-released-key.json").read_text(encoding="utf-8"))
    problem = problems.load(WHEAT, "s1024", "autumn")
    key = problem.key()
    for part in ("given", "answers"):
        assert list(key[part]) == list(released[part])
        for name, item in released[part].items():
            value = item["value"] if name == "verdict" else pytest.approx(item["value"], rel=1e-9)
            assert key[part][name] == {"value": value, "unit": item["unit"]}
    for name, item in released["given"].items():
        assert Givens(problem)[name].magnitude == pytest.approx(item["value"], rel=1e-9)
    assert list(key["also_given"]) == ["V_pickup"]


@pytest.mark.parametrize("gas", GASES)
@pytest.mark.parametrize(("system", "units", "seed"), [("pressure", "US", None), ("vacuum", "SI", "autumn")])
@pytest.mark.parametrize("method", ROUTES)
def test_any_sheet_has_round_givens_and_no_label_twice(method, system, units, seed, gas):
    changes = {"method": method, "system": system, "units": units, "route": ROUTES[method], gas: GASES[gas]}
    problem = problems.load(WHEAT.with_changes(changes | SETTINGS), "s1", seed)
    long = {name for name, number in printed(problem).items() if float(f"{number:.4g}") != number}
    assert long <= {"P_a", "P_std", "Vp_in"}  # one atmosphere, and 1 m/s in feet
    stated = getattr(problem.line.gas, gas.removeprefix("gas."))
    assert f"{stated}" in [f"{given.quantity}" for given in problem.givens.values()]
    values = problem.calculation.values
    for one, other in itertools.combinations(problem.calculation.entries.values(), 2):
        if one.meaning == other.meaning or re.sub("[{}]", "", one.latex) == re.sub("[{}]", "", other.latex):
            assert values[one.name] == pytest.approx(values[other.name]), (one.name, other.name)
    # The steps that stand for the method's own givens come out as those did.
    for name, quantity in problem.released_givens.items():
        assert problem.calculation.entries[name].variable.read(quantity) == pytest.approx(values[name], rel=1e-6)


@pytest.mark.parametrize("system", ["pressure", "vacuum"])
def test_a_march_can_be_worked_from_its_list_of_sections(system):
    changes = {"system": system, "units": "SI", "gas.mass_rate": "0.17 kg/s", "solids.rate": "2.5 t/h"}
    problem = problems.load(Line.example("pellets-vacuum").with_changes(changes))
    w_g, w_s, D, f, K, phi, P_a, rho_a = 0.17, 2.5 / 3.6, 0.1016, 0.00592, 1.2, 0.8, 101353, 1.20138
    A = math.pi * D**2 / 4
    G, P, before, steps = w_s / A, P_a, 0.0, []
    for row in re.findall(r"^\d+\. .*", problem.entry("dP_line").equation.by_hand, re.MULTILINE):
        count = re.search(r"(\d+) sections", row)
        sizes = dict(re.findall(r"\$([LH])\$ = ([\d.]+) m", row))
        steps += [(float(sizes.get("L", 0)), float(sizes.get("H", 0)))] * (int(count[1]) if count else 1)

    def solids_velocity(pressure):
        return phi * w_g / (rho_a * pressure / P_a * A)

    for number, (L, H) in enumerate(steps, 1):
        rho, V_p = rho_a * P / P_a, solids_velocity(P)
        drop = 4 * f * L / D * rho * (V_p / phi) ** 2 / 2 * (1 + K * w_s / w_g) + (rho + G / V_p) * g * H
        if not L:
            drop = Q("0.2 psi").m_as("Pa")
        elif system == "vacuum":
            drop, before = drop + G * (V_p - before), V_p
        elif number == len(steps):
            drop += G * V_p
        else:
            drop += G * (V_p - solids_velocity(P + drop + G * (V_p - solids_velocity(P + drop))))
        P += drop if system == "pressure" else -drop
    assert abs(P - P_a) == pytest.approx(problem.answer("dP_line").m_as("Pa"), rel=1e-3)


@pytest.mark.parametrize("changes", [{}, {"system": "vacuum", "units": "US", "solids.rate": "4 t/h"}])
def test_an_air_lift_can_be_interpolated_between_its_two_trials(changes):
    problem = problems.load(Line.example("fly-ash-lift").with_changes(changes))
    rows = re.findall(r"\| ([\d.]+) \| ([\d.]+) \|", problem.entry("P_b").equation.by_hand)
    feet, tops = ([float(row[column]) for row in rows] for column in (0, 1))
    known, sought = (feet, tops) if changes else (tops, feet)
    ambient = Q("100 kPa").m_as(problem.unit("P_b"))
    P_b = sought[0] + (sought[1] - sought[0]) * (ambient - known[0]) / (known[1] - known[0])
    assert abs(P_b - ambient) == pytest.approx(problem.answer("dP_blower").m_as(problem.unit("P_b")), rel=2e-3)
