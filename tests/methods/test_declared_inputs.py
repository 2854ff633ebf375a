"""A step depends on what it declares, and on nothing else."""

from pathlib import Path

import pytest
from declared_inputs import captured, nudge_each_value, stale_steps

from pneuteach import Line, problems, solve
from pneuteach.calculation import Calculation
from pneuteach.equation import Procedure
from pneuteach.methods.scale_up import FrictionCurve, predict
from pneuteach.physics import notation as n

DATA = Path(__file__).parents[2] / "solutions" / "data"
LEVEL, RISER = {"kind": "horizontal", "length": "12 m"}, {"kind": "vertical", "length": "9 m"}
SLOPE = {"kind": "inclined", "length": "8 m", "angle": "30 deg"}
BEND, TEE = {"kind": "bend", "radius_ratio": 8}, {"kind": "bend", "loss_coefficient": 1.2}
FILTER = {"kind": "equipment", "name": "filter", "pressure_drop": "1 kPa"}
HOSE, MORE_GAS = {"kind": "hose", "length": "2 m"}, {"kind": "gas-change", "flow": "30 SCFM"}
WIDER = {"diameter": "110 mm"}

PLAIN = Line.from_toml("""
    route = [{ kind = "vertical", length = "9 m" }]
    gas = { mass_rate = "0.25 kg/s" }
    solids = { rate = "2 t/h", particle_diameter = "1 mm", particle_density = "950 kg/m^3" }
    pipe = { diameter = "100 mm", roughness = "0.05 mm" }
    blower = { intake_loss = "2 kPa", max_pressure_rise = "0.5 bar" }
    zenz-othmer = { friction_multiplier = 1.2, bend_slowdown = true }
    air-lift = { impact_factor = 0.01 }
""")
GASES = {
    "standard flow": {"gas.flow": "450 SCFM", "pipe.fanning_factor": 0.005},
    "warm flow": {"gas.flow": "700 Nm3/h", "gas.temperature": "35 degC"},
    "mass rate": {"gas.density": "1.19 kg/m^3", "gas.viscosity": "0.018 cP", "solids.terminal_velocity": "4 m/s"},
    "pick-up velocity": {"gas.pickup_velocity": "24 m/s", "segments.solids_friction_factor": 0.002},
}
DUTIES = [("pressure", gas) for gas in GASES] + [("vacuum", gas) for gas in GASES if gas != "warm flow"]
ROUTES = {
    "segments": [FILTER, SLOPE, BEND, RISER | WIDER, TEE, LEVEL, FILTER],
    "momentum-balance": [FILTER, SLOPE, BEND, RISER | WIDER, TEE | {"equivalent_length": "5 m"}, LEVEL],
    "zenz-othmer": [FILTER, RISER, BEND, MORE_GAS, HOSE, BEND | WIDER, SLOPE, FILTER],
    "air-lift": [RISER, RISER | WIDER, FILTER],
    "scale-up": [FILTER, LEVEL, BEND, RISER, TEE, FILTER],
}
EXAMPLES = {
    "hdpe": ["segments", "momentum-balance", "zenz-othmer"],
    "sand": ["momentum-balance", "zenz-othmer"],
    "pellets-vacuum": ["zenz-othmer"],
    "fly-ash-lift": ["air-lift", "momentum-balance", "zenz-othmer"],
}
# Givens that no line can move: the standard pressure, the solids' velocity at rest, and what a rig's runs give.
NOT_FROM_THE_LINE = {"P_std", "V_p0"}
FROM_THE_RIG = {"a", "b", "phi"}


def variant(method, system, gas):
    return PLAIN.with_changes({"method": method, "system": system, "route": ROUTES[method], **GASES[gas]})


def example(name, method):
    lacking = {"zenz-othmer.friction_multiplier": 1.2, "blower.intake_loss": "2 kPa"}
    return Line.example(name).with_changes({"method": method, **lacking})


def beyond_the_givens(line):
    """The keys that a Zenz-Othmer worksheet needs but has no given for: mainly the route after the first section."""
    if line.method != "zenz-othmer":
        return set()
    marched = [index for index, part in enumerate(line.route) if part.kind not in ("equipment", "gas-change")]
    first = marched[0] if line.system == "vacuum" else marched[-1]
    passed = range(first + 1) if line.system == "vacuum" else range(first, len(line.route))
    keys = {f"route.{index}.{key}" for index, part in enumerate(line.route) if index not in passed for key, _ in part}
    keys |= {"zenz_othmer.section_length", "zenz_othmer.bend_velocity_ratio"}
    resized = [index for index, part in enumerate(line.route) if part.diameter is not None and index <= first]
    if resized:
        keys = keys - {f"route.{resized[-1]}.diameter"} | {"pipe.diameter"}
    if line.gas.density is not None and any(part.kind == "gas-change" for part in line.route):
        keys.add("gas.temperature")  # which turns the added standard flow into a mass rate
    return keys


def check(line, calculate, constants=NOT_FROM_THE_LINE):
    findings = nudge_each_value(line, calculate)
    undeclared = beyond_the_givens(line)
    assert {key: steps for key, steps in findings.stale.items() if key not in undeclared or steps != ["dP_line"]} == {}
    assert findings.unmoved <= constants
    # Only a standard flow at the standard temperature is worked by the handout's shorter steps.
    assert findings.reshaping <= {"gas.temperature"}
    assert captured(calculate(line)) == []


@pytest.mark.parametrize(("name", "method"), [(name, method) for name in EXAMPLES for method in EXAMPLES[name]])
def test_an_example_line(name, method):
    check(example(name, method), lambda line: solve(line).calculation)


@pytest.mark.parametrize(("system", "gas"), DUTIES)
@pytest.mark.parametrize("method", ["segments", "momentum-balance", "zenz-othmer", "air-lift"])
def test_a_stepped_line_with_equipment(method, system, gas):
    check(variant(method, system, gas), lambda line: solve(line).calculation)


@pytest.mark.parametrize(("system", "gas"), DUTIES)
def test_a_scaled_up_line(system, gas):
    curve = FrictionCurve.from_table(Line.load(DATA / "alumina-rig.toml"), DATA / "alumina-runs.csv")
    check(variant("scale-up", system, gas), lambda line: predict(line, curve).calculation, FROM_THE_RIG)


def test_a_scaled_up_line_follows_its_friction_curve():
    rig, plant = Line.load(DATA / "alumina-rig.toml"), variant("scale-up", "pressure", "mass rate")
    rigs = rig, rig.with_changes({"solids.particle_diameter": "90 um"})
    old, fresh = (predict(plant, FrictionCurve.from_table(r, DATA / "alumina-runs.csv")).calculation for r in rigs)
    assert all(old.values[name] != fresh.values[name] for name in FROM_THE_RIG)
    assert stale_steps(old, fresh) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_worksheet_of_an_example_line(name):
    check(example(name, EXAMPLES[name][0]), lambda line: problems.load(line).calculation)


def test_the_check_finds_a_hidden_input_and_an_idle_given():
    def calculate(line):
        calculation = Calculation()
        calculation.give(n.D, line.pipe.diameter)
        calculation.give(n.k, "1 mm")
        calculation.step("L", Procedure("Length", n.L, "", (n.D,), function=lambda D: D + line.length.m_as("m")))
        return calculation

    findings = nudge_each_value(PLAIN, calculate)
    assert (findings.stale, findings.unmoved) == ({"route.0.length": ["L"]}, {"k"})
    assert captured(calculate(PLAIN)) == ["L"]
