"""In every lesson, a step depends on what it declares and on nothing else.

A lesson is built twice, from different data. The first, run with the givens of the second, must give its values.
"""

import importlib
from dataclasses import replace
from functools import cache

import pytest
from declared_inputs import changed_givens, numbers_of, stale_steps

from pneuteach import Q, problems
from pneuteach.calculation import Calculation
from pneuteach.course.scale_up.rig import rig_curve
from pneuteach.methods.scale_up import predict

pytestmark = pytest.mark.filterwarnings("ignore::pneuteach.RangeWarning")

NUDGE = 1.01
# Where a lesson takes givens from a line: the function that makes it, and the keys that stand behind each given.
FROM_A_LINE = {
    "hdpe": (
        "_line",
        "solids.rate solids.particle_diameter solids.particle_density solids.terminal_velocity "
        "gas.molar_mass gas.viscosity gas.flow pipe.diameter pipe.roughness route.0.length "
        "route.2.length route.4.length route.5.pressure_drop blower.intake_loss blower.max_pressure_rise",
    ),
    "vacuum": (
        "_line",
        "solids.rate solids.particle_diameter pipe.diameter pipe.fanning_factor gas.ambient_pressure gas.density "
        "gas.pickup_velocity zenz_othmer.friction_multiplier zenz_othmer.velocity_ratio zenz_othmer.section_length "
        "route.0.length route.2.length route.4.length route.7.pressure_drop blower.max_pressure_rise",
    ),
    "air-lift": (
        "_line",
        "route.0.length pipe.diameter pipe.fanning_factor solids.rate solids.particle_diameter solids.particle_density "
        "gas.mass_rate gas.ambient_pressure gas.density gas.viscosity air_lift.entry_velocity air_lift.impact_factor "
        "air_lift.polytropic_exponent",
    ),
    "scale-up": (
        "_plant",
        "solids.rate gas.mass_rate gas.ambient_pressure gas.density gas.viscosity pipe.diameter route.0.length "
        "route.2.length",
    ),
    "capstone": (
        "_line",
        "solids.rate solids.particle_diameter solids.particle_density solids.terminal_velocity gas.viscosity "
        "gas.ambient_pressure gas.temperature gas.molar_mass gas.flow pipe.diameter pipe.roughness "
        "route.0.length route.4.length route.2.length route.5.pressure_drop blower.intake_loss "
        "blower.max_pressure_rise zenz_othmer.friction_multiplier",
    ),
}


@cache
def default(name):
    return problems.load(name)


def nudged(value):
    if hasattr(value, "check") and value.check("[temperature]"):
        return value.to("K") + Q(1, "K")  # a standard that is far from 68 °F does not go with SCFM
    return value * NUDGE


@pytest.mark.parametrize("name", problems.NAMES)
@pytest.mark.parametrize("student", ["s1", "s2"])
def test_one_students_steps_give_anothers_answers(name, student):
    theirs = problems.load(name, student, "autumn").calculation
    assert stale_steps(default(name).calculation, theirs) == []


def built_with_another(lesson, given, monkeypatch):
    """The lesson's calculation, built afresh with one given changed at the moment when it is first given."""
    give, waiting = Calculation.give, {given.name}

    def giving(self, variable, value, name=None, **labels):
        if (name or variable.name) in waiting and Q(value) == given.quantity:
            waiting.clear()
            value = nudged(given.quantity) or Q(0.01, f"{given.quantity.units}")
        return give(self, variable, value, name, **labels)

    with monkeypatch.context() as patch:
        patch.setattr(Calculation, "give", giving)
        return problems.load(lesson).calculation


@pytest.mark.parametrize("name", problems.NAMES)
def test_each_given_changed_as_the_lesson_is_built(name, monkeypatch):
    ours = default(name).calculation
    for given in ours.givens.values():
        fresh = built_with_another(name, given, monkeypatch)
        assert given.name in changed_givens(ours, fresh)
        assert stale_steps(ours, fresh) == [], given.name


@pytest.mark.parametrize("name", FROM_A_LINE)
def test_each_given_changed_in_the_line_that_it_comes_from(name, monkeypatch):
    module = importlib.import_module(f"pneuteach.course.{name.replace('-', '_')}.problem")
    maker, keys = FROM_A_LINE[name]
    ours, line = default(name).calculation, default(name).line
    numbers = numbers_of(line)
    for key in keys.split():
        other = line.with_changes({key: nudged(numbers[key])})
        monkeypatch.setattr(module, maker, lambda *_, other=other: other)
        fresh = problems.load(name).calculation
        assert changed_givens(ours, fresh), key
        assert stale_steps(ours, fresh) == [], key


def test_the_finely_cut_vacuum_line_follows_the_solids_rate():
    calculation = default("vacuum").calculation
    assert calculation["dP_fine"].m_as("psi") == pytest.approx(7.845, abs=1e-3)
    assert calculation.run(w_s="9000 lb/h")["dP_fine"].m_as("psi") == pytest.approx(6.788, abs=1e-3)


def test_the_capstones_library_steps_follow_the_number_of_bends():
    values = default("capstone").calculation.run(N_bends=4).values
    assert values["dP_balance"] == pytest.approx(values["dP_line"])
    assert values["dP_segments"] > 1.1 * default("capstone").calculation.values["dP_segments"]


@pytest.mark.parametrize(
    ("given", "field", "value"), [("a", "factor", 1.7), ("b", "exponent", -0.65), ("phi", "velocity_ratio", 0.7)]
)
def test_the_settled_drop_follows_the_friction_curve(given, field, value):
    problem = default("scale-up")
    expected = predict(problem.line, replace(rig_curve(), **{field: value})).pressure_drop.m_as("Pa")
    assert problem.calculation.run(**{given: value}).values["dP_settled"] == pytest.approx(expected)
