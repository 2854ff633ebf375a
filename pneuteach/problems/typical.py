"""The mistakes that students make in any calculation. Each belongs to a role or to an equation, never to a name."""

from collections.abc import Callable, Iterator
from functools import cache

from pneuteach.calculation import Calculation, Step, attempt
from pneuteach.equation import Equation, Procedure
from pneuteach.formula.grammar import parse
from pneuteach.formula.tree import operations, walk
from pneuteach.physics import all_equations, drag, flow, friction, losses, momentum, particle_velocity, saltation
from pneuteach.physics.notation import g
from pneuteach.tutor.mistakes import Mistake, Rerun, Values, wrong_formula, wrong_input, wrong_result
from pneuteach.variable import Role

_G_C = 32.174
_FOOT, _INCH, _POUND_PER_CUBIC_FOOT = 0.3048, 0.0254, 16.018463
_ATMOSPHERE = 101325.0


def typical_mistakes(calculation: Calculation) -> tuple[Mistake, ...]:
    """Every typical mistake, for this calculation's ambient pressure and pipe. In a tie, the earlier is named."""
    ambient = calculation.ambient
    bores = (given.name for given in calculation.givens.values() if given.role == "pipe diameter")
    return _mistakes(ambient.name if ambient else "", next(bores, ""))


@cache
def other_laws() -> tuple[Equation, ...]:
    """Every formula of the book. Loading them all waits until an answer is wrong."""
    return tuple(equation for equation in all_equations().values() if not isinstance(equation, Procedure))


def _gives(role: Role) -> Callable[[Step], bool]:
    return lambda step: step.variable.role == role


def _times(factor: float) -> Callable[[float], float]:
    return lambda result: result * factor


def _symbol(step: Step, role: Role) -> str:
    """The equation's symbol for the input that has this role, or nothing."""
    return next((variable.name for variable in step.equation.variables if variable.role == role), "")


def _is_mechanical_drop(step: Step) -> bool:
    """A pressure that is worked out from masses and velocities, where US units need g_c and 144."""
    pressures = ("Pa", "Pa/m")
    return step.variable.si in pressures and any(v.si not in (*pressures, "") for v in step.equation.variables)


def _is_all_dynamic(step: Step) -> bool:
    """A density times half of a square, with no lift beside it."""
    equation = step.equation
    has_density = any(variable.si == "kg/m^3" for variable in equation.variables)
    if isinstance(equation, Procedure) or g in equation.variables or not has_density:
        return False
    for product in (node for node in walk(parse(equation.formula)) if node.kind == "product"):
        for before, (sign, operand) in zip(product.args, operations(product), strict=False):
            is_square = before.kind == "power" and before.args[1].value == 2
            if is_square and sign == "/" and operand.value == 2:
                return True
    return False


def _is_sum_of_losses(equation: Equation) -> bool:
    if isinstance(equation, Procedure) or equation.result.si != "Pa" or equation.result.is_absolute_pressure:
        return False
    tree = parse(equation.formula)
    return tree.kind == "sum" and all(term.kind == "symbol" for term in tree.args)


def _one_loss_times(factor: float) -> Rerun:
    """Where a step adds losses up, each in turn is multiplied by `factor`."""

    def rerun(step: Step, values: Values) -> Iterator[float]:
        if _is_sum_of_losses(step.equation):
            arguments = step.arguments(values)
            for symbol, loss in arguments.items():
                yield attempt(step.equation, arguments | {symbol: loss * factor})

    return rerun


def _plus_atmospheres(count: int, ambient: str) -> Rerun:
    def rerun(step: Step, values: Values) -> Iterator[float]:
        if step.variable.is_absolute_pressure:
            yield step.attempt(values) + count * values.get(ambient, _ATMOSPHERE)

    return rerun


def _rates_in_other_units(factor: float) -> Rerun:
    def rerun(step: Step, values: Values) -> Iterator[float]:
        arguments = step.arguments(values)
        for variable in step.equation.variables:
            if variable.si in ("kg/s", "m^3/s") and variable.name in arguments:
                for slip in (factor, 1 / factor):
                    yield attempt(step.equation, arguments | {variable.name: arguments[variable.name] * slip})

    return rerun


def _size_in_other_units(step: Step, values: Values) -> Iterator[float]:
    """The particle size as a bare number of some unit that the fit was not made for."""
    size = _symbol(step, "particle diameter")
    metres = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "ft": _FOOT, "in": _INCH}
    if fitted := metres.get(step.equation.units.get(size, "")):
        arguments = step.arguments(values)
        for used in metres.values():
            yield attempt(step.equation, arguments | {size: arguments[size] * fitted / used})


def _density_in_other_units(step: Step, values: Values) -> Iterator[float]:
    """The particle's density, and perhaps its size too, as a bare number from the other system of units."""
    density, size = _symbol(step, "particle density"), _symbol(step, "particle diameter")
    if density not in step.equation.units:
        return
    towards_si = 1 if step.equation.units[density] == "lb/ft^3" else -1
    arguments = step.arguments(values)
    arguments[density] *= _POUND_PER_CUBIC_FOOT**towards_si
    yield attempt(step.equation, arguments)
    if size:
        yield attempt(step.equation, arguments | {size: arguments[size] * _FOOT**towards_si})


def _pipe_diameter_in_particle_froude(bore: str) -> Rerun:
    def rerun(step: Step, values: Values) -> Iterator[float]:
        if bore and step.equation is friction.particle_froude_number:
            yield attempt(step.equation, step.arguments(values) | {"d_p": values[bore]})
        if step.equation is friction.coarse_solids_friction:
            arguments = step.arguments(values)
            yield attempt(step.equation, arguments | {"Fr_s": arguments["Fr_s"] * arguments["d_p"] / arguments["D"]})

    return rerun


def _one_term_without(factor: float) -> Rerun:
    """A riser's drop has two terms, and a conversion can be lost from either alone."""

    def rerun(step: Step, values: Values) -> Iterator[float]:
        if not _is_mechanical_drop(step):
            return
        total = step.attempt(values)
        yield from (total * factor, total / factor)
        if step.equation is losses.rising_pipe:
            level = attempt(step.equation, step.arguments(values) | {"H": 0.0})
            lift = total - level
            yield from (level * factor + lift, level + lift * factor, level + lift / factor)

    return rerun


_GAUGE = (
    "gauge for absolute",
    "That is a gauge pressure at work. Gas laws need the absolute one: add the ambient pressure.",
)
_TEMPERATURE = "temperature not absolute", "The temperature went in as °F or °C. Gas laws need it in °R or K."
_DARCY = (
    "Darcy for Fanning",
    "That is with the Darcy factor, which is four times the Fanning factor that f stands for here.",
)
_FANNING = "Fanning for Darcy", "A factor of 4 is missing from the gas friction: f is Fanning's, and Darcy's is 4f."
_RADIUS = "radius for diameter", "The pipe's radius and its diameter have been mixed up. D is the full width."
_ROOT = (
    "Froude number under a root",
    "Some books take a square root in the Froude number. This method uses the square of the velocity.",
)
_INVERTED = (
    "pressure ratio upside down",
    "The pressure ratio is upside down. Squeezed gas is denser, and so moves more slowly.",
)
_LIFT = "lift left out", "That is friction alone. A riser must also hold up the weight of what is in it."
_SIGN = "drop with the wrong sign"
_HALF = "the ½ left out", "The dynamic pressure is half of density times velocity squared."


@cache
def _mistakes(ambient: str, bore: str) -> tuple[Mistake, ...]:
    """`ambient` and `bore` name the givens that have those roles, and are empty where there is none."""
    return (
        wrong_formula(
            _SIGN,
            "The drop was subtracted. You are walking against the flow, so the pressure rises.",
            flow.pressure_upstream,
            "P - dP",
        ),
        wrong_formula(
            _SIGN,
            "The drop was added. You are walking with the flow, so the pressure falls.",
            flow.pressure_downstream,
            "P + dP",
        ),
        wrong_formula(
            _SIGN,
            "The intake loss was subtracted. It lowers the blower's inlet pressure, so the blower must make it up too.",
            losses.blower_pressure_rise,
            "P_high - P_low - dP_intake",
        ),
        Mistake(_SIGN, "One loss was subtracted. The blower must make up every one of them.", _one_loss_times(-1)),
        Mistake("a loss left out", "One loss is missing from the sum. List them all, then add.", _one_loss_times(0)),
        wrong_formula(
            "pressure for drop",
            "That is an absolute pressure. The blower adds only the difference between its outlet and its inlet. "
            "Q reads psig as an absolute pressure, so write a rise in psi.",
            losses.blower_pressure_rise,
            "P_high",
            "P_high + dP_intake",
        ),
        Mistake(
            _GAUGE[0],
            "That is the gauge pressure. This blank is absolute: add the ambient pressure, "
            "or mark it as gauge, as in psig.",
            _plus_atmospheres(-1, ambient),
        ),
        Mistake(
            "absolute for gauge",
            "The ambient pressure is in there twice. An absolute pressure holds it already, and a gauge unit adds it.",
            _plus_atmospheres(1, ambient),
        ),
        wrong_input(
            *_GAUGE,
            ["absolute pressure"],
            lambda P, values: P - values.get(ambient, _ATMOSPHERE),
        ),
        wrong_input(*_TEMPERATURE, ["absolute temperature"], lambda T, _: T - 273.15),
        wrong_input(*_TEMPERATURE, ["absolute temperature"], lambda T, _: T - 459.67 / 1.8),
        wrong_result(
            _DARCY[0],
            "That is the Darcy factor. This blank is the Fanning factor, which is a quarter of it.",
            _gives("Fanning factor"),
            _times(4),
        ),
        wrong_result(
            _FANNING[0],
            "Churchill's equation as written here gives the Fanning factor already. Do not divide by 4.",
            _gives("Fanning factor"),
            _times(1 / 4),
        ),
        wrong_input(*_DARCY, ["Fanning factor"], lambda f, _: 4 * f),
        wrong_input(*_FANNING, ["Fanning factor"], lambda f, _: f / 4),
        wrong_input(*_RADIUS, ["pipe diameter"], lambda D, _: D / 2),
        wrong_formula(*_RADIUS, flow.pipe_area, "pi * D**2"),
        wrong_formula(
            "circumference for area",
            "That has the pipe's circumference, π D, for the area of its cross-section.",
            flow.pipe_area,
            "pi * D",
        ),
        wrong_input(*_RADIUS, ["pipe area"], lambda A, _: A * 4),
        wrong_input(*_RADIUS, ["pipe area"], lambda A, _: A / 4),
        Mistake(
            "lost g_c",
            "A factor of g_c is lost, or is there once too often. On paper it turns pounds of mass into pounds of "
            "force. Quantities with units need none.",
            _one_term_without(_G_C),
            is_rare=True,
        ),
        Mistake(
            "lost 144",
            "A factor of 144 is lost: there are 144 square inches in a square foot.",
            _one_term_without(144),
            is_rare=True,  # a lift that is divided by 144 looks like one that is left out
        ),
        wrong_result(
            "lost g_c",
            "Both g_c and the 144 square inches in a square foot are missing.",
            _is_mechanical_drop,
            _times(_G_C * 144),
        ),
        wrong_result(
            "g_c and 144 used twice",
            "You divided by g_c and by 144, but quantities with units convert themselves. Leave both out.",
            _is_mechanical_drop,
            _times(1 / (_G_C * 144)),
        ),
        wrong_result(
            "lost 144",
            "A factor of 144 is lost: there are 144 square inches in a square foot.",
            lambda step: step.equation in (flow.pipe_area, flow.gas_density, flow.velocity_at_pressure),
            _times(144),
            _times(1 / 144),
        ),
        Mistake(
            "lost 60",
            "A factor of 60 is lost. Put every rate on one time basis: seconds, minutes or hours.",
            _rates_in_other_units(60),
            is_rare=True,
        ),
        Mistake(
            "lost 3600",
            "A factor of 3600 is lost: a rate per hour has met a rate per second.",
            _rates_in_other_units(3600),
            is_rare=True,  # a rate that is divided by 3600 looks like one that is left out
        ),
        wrong_input(
            "solids friction left out",
            "That has the gas's friction alone. The solids rub on the wall too.",
            ["solids friction"],
            lambda *_: 0.0,
        ),
        wrong_input(
            "gas friction left out",
            "That leaves out the gas's own friction on the wall.",
            ["Fanning factor", "gas friction"],
            lambda *_: 0.0,
        ),
        wrong_input(*_LIFT, ["rise"], lambda *_: 0.0),
        wrong_input(*_LIFT, ["mixture density"], lambda *_: 0.0, [momentum.riser, momentum.sloping_pipe]),
        wrong_result(
            "loading upside down",
            "That is gas over solids. The loading is solids over gas.",
            _gives("loading"),
            lambda loading: 1 / loading,
        ),
        wrong_formula(
            "friction left out",
            "That is the lift alone. A riser has wall friction too.",
            losses.rising_pipe,
            "rho_mix * g * H",
        ),
        wrong_formula(
            "solids not lifted",
            "That lifts only the gas. Use the density of the whole suspension.",
            losses.rising_pipe,
            losses.rising_pipe.formula.replace("rho_mix", "rho_g"),
        ),
        wrong_formula(
            "the 1 in 1 + μ left out",
            "That turns only the solids. The gas goes round the bend too.",
            losses.bend,
            "B * mu * rho_g * V**2 / 2",
        ),
        wrong_formula(
            "the 1 in 1 + μ left out",
            "That accelerates only the solids. The gas starts from rest too.",
            losses.acceleration,
            "rho_g * V**2 * mu * phi",
        ),
        wrong_input(
            "solids left out",
            "That is the gas alone. The solids that it carries count too.",
            ["loading"],
            lambda *_: 0.0,
            [losses.bend, losses.acceleration],
        ),
        wrong_input(
            "slip left out",
            "That has the solids at the gas's velocity. They lag behind it.",
            ["velocity ratio"],
            lambda *_: 1.0,
        ),
        wrong_formula(
            "the 2 left out",
            "The solids cost their whole momentum, which is twice a dynamic pressure.",
            losses.acceleration,
            "(rho_g * V**2 / 2) * (1 + mu * phi)",
        ),
        wrong_result(*_HALF, _is_all_dynamic, _times(2)),
        wrong_formula(
            "intake loss left out",
            "That is the line alone. The blower also loses pressure in its intake.",
            losses.blower_pressure_rise,
            "P_high - P_low",
        ),
        wrong_formula(
            "gas left out",
            "That is the solids alone. The gas between them has weight too.",
            flow.mixture_density,
            "(1 - epsilon) * rho_p",
        ),
        wrong_formula(
            "solids fraction for voidage",
            "That is the solids' share of the volume. The voidage is the gas's.",
            flow.voidage,
            "w_s / (A * rho_p * V_p)",
        ),
        wrong_formula(
            "slip for velocity ratio",
            "That is the fraction by which the particles lag. The ratio is what is left.",
            particle_velocity.hinkle_handout,
            "0.123 * d_p**0.3 * rho_p**0.5",
        ),
        Mistake(
            "particle size in the wrong unit",
            "The particle size went in with the wrong unit. This fit has one unit built into its constants: "
            "look it up.",
            _size_in_other_units,
        ),
        Mistake(
            "density in the wrong unit",
            "The numbers went in from the other system of units. This fit has its own built into its constant.",
            _density_in_other_units,
        ),
        wrong_input(
            "particle size in the wrong unit",
            "D/d_p is a pure number only when both lengths are in one unit.",
            ["particle diameter"],
            lambda d, _: d * _INCH / 1e-3,
            [friction.coarse_solids_friction],
        ),
        Mistake(
            "pipe diameter in Fr_s",
            "That has the pipe diameter in Fr_s. The handout's formula prints D, but its formula and its number "
            "disagree: the number comes from the particle diameter, and this workbook follows the number.",
            _pipe_diameter_in_particle_froude(bore),
        ),
        wrong_result(*_ROOT, _gives("Froude number"), lambda Fr: Fr**0.5),
        wrong_input(*_ROOT, ["Froude number"], lambda Fr, _: Fr**0.5),
        wrong_formula(*_INVERTED, flow.velocity_at_pressure, "(Q_std / A) * (P / P_std)"),
        wrong_formula(*_INVERTED, flow.density_at_pressure, "rho_std * (P_std / P)"),
        wrong_formula(
            "exponent with the wrong sign",
            "That has lost the minus sign on the exponent. The drag coefficient falls as the Reynolds number rises.",
            drag.drag_coefficient,
            "18.5 * Re_p**0.6",
        ),
        wrong_formula(
            "wrong outer exponent",
            "The velocity is on both sides of Rizk's law, so the outer exponent is 1/(χ + 1).",
            saltation.rizk_from_exponents,
            saltation.rizk_from_exponents.formula.replace("(chi + 1)", "chi"),
        ),
    )
