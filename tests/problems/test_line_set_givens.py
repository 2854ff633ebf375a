"""An exercise that is based on a line sets its givens by changing the line."""

from pathlib import Path

import pytest

from pneuteach import InputError, Line, Q, problems
from pneuteach.problems.origin import LineOrigin
from pneuteach.tutor.personal import Picker

WHEAT = Line.load(Path(__file__).with_name("lines") / "wheat.toml")
LINES = {name: Line.example(name) for name in ("hdpe", "sand", "pellets-vacuum", "fly-ash-lift")} | {"wheat": WHEAT}


def exercise(name, givens, student=None):
    givens = {key: Q(value) for key, value in givens.items()}
    return LineOrigin(LINES[name]).build_with(Picker("exercise-x", student, student and "autumn", givens=givens))


@pytest.mark.parametrize(
    ("name", "givens", "changes"),
    [
        ("hdpe", {"w_s": "12 t/h", "L_bc": "90 m"}, {"solids.rate": "12 t/h", "route.4.length": "90 m"}),
        ("hdpe", {"R_D_cd": "8"}, {"route.1.radius_ratio": 8, "route.3.radius_ratio": 8}),
        ("wheat", {"eta": "0.02 cP", "D": "4 in"}, {"gas.viscosity": "0.02 cP", "pipe.diameter": "4 in"}),
        ("wheat", {"gas.flow": "500 SCFM"}, {"gas.flow": "500 SCFM"}),
        ("sand", {"V": "16 m/s", "route.2.length": "9 m"}, {"gas.pickup_velocity": "16 m/s", "route.2.length": "9 m"}),
        (
            "pellets-vacuum",
            {"K": "1", "L_part": "65 ft"},
            {"zenz-othmer.friction_multiplier": 1, "route.0.length": "65 ft"},
        ),
        ("pellets-vacuum", {"route.2.length": "25 ft"}, {"route.2.length": "25 ft"}),
        ("fly-ash-lift", {"H": "40 m"}, {"route.0.length": "40 m"}),
    ],
)
def test_a_set_given_gives_the_problem_of_the_changed_line(name, givens, changes):
    problem, expected = exercise(name, givens), problems.load(LINES[name].with_changes(changes))
    assert problem.line.to_toml() == expected.line.to_toml()
    assert (problem.key(), problem.statement) == (expected.key(), expected.statement)


@pytest.mark.parametrize("name", LINES)
def test_every_given_is_set_or_refused(name):
    refused = set()
    for given in exercise(name, {}).givens.values():
        value = given.quantity.to("K") if given.variable.is_temperature else given.quantity
        value = 1.02 * value if value.magnitude else Q(1, f"{value.units}")
        try:
            problem = exercise(name, {given.name: value}, "s1")
        except InputError:
            refused.add(given.name)
        else:
            assert f"{problem.givens[given.name].quantity}" == f"{value}"
    expected = {"hdpe": {"P_std"}, "sand": {"L_h", "L_v", "theta_bends"}, "pellets-vacuum": {"V_p0"}, "wheat": {"w_g"}}
    assert refused == expected.get(name, set())


@pytest.mark.parametrize("key", ["L_bc", "route.4.length", "Route.-2.Length"])
def test_only_the_set_given_escapes_the_personal_numbers(key):
    usual, changed = (exercise("hdpe", givens, "s1").key()["given"] for givens in ({}, {key: "333 ft"}))
    assert changed == usual | {"L_bc": {"value": 333, "unit": "ft"}}
    assert usual["w_s"]["value"] != 30000


@pytest.mark.parametrize(
    ("name", "givens", "message"),
    [
        ("wheat", {"w_g": "0.3 kg/s"}, 'Set V_pickup instead, or give the gas as "gas.mass_rate"'),
        ("wheat", {"A": "0.01 m^2"}, "Set D instead"),
        ("sand", {"L_v": "12 m"}, 'Set "route.4.length" or "route.8.length" instead'),
        ("sand", {"N_bends": "4"}, 'Set "route.1.angle", "route.3.angle"'),
        ("pellets-vacuum", {"L": "5 ft"}, "Set L_part or L_max instead"),
        ("hdpe", {"P_std": "1 bar"}, "P_std is fixed by the segments method"),
        ("hdpe", {"ws": "1 kg/s", "P_std": "1 bar"}, "Did you mean w_s.*\nP_std"),
        ("hdpe", {"w_s": "1 kg/s", "solids.rate": "2 kg/s"}, "w_s and solids.rate set the same value"),
        ("hdpe", {"Q_std": "1400 SCFM", "gas.mass_rate": "1 kg/s"}, "Q_std and gas.mass_rate set the same value"),
        ("hdpe", {"solids.rat": "1 kg/s"}, "Did you mean rate"),
        ("hdpe", {"route.9.length": "1 m"}, "numbered from 0 to 5"),
        ("hdpe", {"air-lift.impact_factor": "0.02"}, "changes nothing"),
        ("sand", {"pipe.roughness": "0.1 mm"}, "changes nothing"),
    ],
)
def test_a_given_that_cannot_be_set_is_refused_with_the_mend(name, givens, message):
    with pytest.raises(InputError, match=message):
        exercise(name, givens)
