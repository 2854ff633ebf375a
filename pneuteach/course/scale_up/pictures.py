"""The pictures and sliders of the scale-up lesson."""

from functools import cache

from matplotlib.figure import Figure

from pneuteach.course.scale_up.drawings import curve_figure, draw_energy, energy_figure, terms_figure
from pneuteach.course.scale_up.rig import curve_of, run_of
from pneuteach.course.sliders import slider_at
from pneuteach.figures.route import describe_route, draw_route
from pneuteach.methods.energy_audit import specific_energy
from pneuteach.methods.limits import ADVISED_MARGIN, margin_text
from pneuteach.methods.result import Result
from pneuteach.methods.scale_up import predict
from pneuteach.notebook.explorer import Explorer, Select, Slider
from pneuteach.notebook.line_pictures import known, line_of, route
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_LEAST_AIR, _MOST_AIR, _AIR_STEP = 1200, 4800, 50  # kg/h


def rig(problem: Problem) -> Picture:
    """The route of the test rig."""
    line = curve_of(problem.calculation).rig
    return Picture(draw_route(line), describe_route(line))


def curve(problem: Problem) -> Picture:
    """The rig's runs before and after the route is taken out, with this student's run ringed."""
    own = run_of({name: given.quantity for name, given in problem.calculation.givens.items()})
    return Picture(
        curve_figure(curve_of(problem.calculation), own),
        "Two plots against the Froude number. The runs' total coefficients scatter, with light loadings highest. "
        "Their route-free coefficients lie on one falling curve. Your own run is ringed.",
    )


def terms(problem: Problem) -> Picture:
    """What the total coefficient is made of, in the rig and in this student's plant."""
    fitted = curve_of(problem.calculation)
    plant = predict(line_of(problem), fitted).calculation.values
    small = predict(fitted.rig, fitted, froude_number=plant["Fr"])
    return Picture(
        terms_figure({"Rig": small.calculation.values, "Plant": plant}),
        "Stacked bars of the total coefficient for the rig and the plant at one Froude number. The solids' friction "
        "is the same in both, and the other four terms differ.",
    )


def _margin(result: Result) -> float:
    return min(limit.margin for limit in result.limits)


def _is_sound(result: Result) -> bool:
    return not result.cautions and _margin(result) >= ADVISED_MARGIN


def _energy(result: Result) -> float:
    return specific_energy(result).magnitude


def energy(problem: Problem) -> Explorer:
    """Controls for the plant's air and pipe, over its place on the curve and its specific energy."""
    line, fitted = line_of(problem), curve_of(problem.calculation)
    own_bore = float(f"{line.pipe.diameter.m_as('mm'):.6g}")
    bores = {f"{bore:g}": bore for bore in sorted({102, 128, 143, 154, 203, own_bore})}
    today = _energy(predict(line, fitted))

    @cache
    def plant(air: float, bore: float) -> Result:
        return predict(line.with_changes({"gas.mass_rate": f"{air} kg/h", "pipe.diameter": f"{bore} mm"}), fitted)

    def draw(figure: Figure, w_g: Quantity, D: float) -> str:
        rates = range(_LEAST_AIR, _MOST_AIR + 1, 2 * _AIR_STEP)
        results = {air: plant(air, D) for air in sorted({*rates, w_g.magnitude})}
        sweep = [(air, _energy(each), _is_sound(each)) for air, each in results.items()]
        result = results[w_g.magnitude]
        values, used, margin = result.calculation.values, _energy(result), _margin(result)
        symbol = "✓" if margin >= ADVISED_MARGIN else "✗"
        draw_energy(figure, sweep, (values["Fr"], values["lambda_s"]), (w_g.magnitude, used))
        return "\n".join(
            [
                f"Drop {result.pressure_drop.m_as('bar'):.3f} bar. Energy {used:.2f} kWh/t, or {used / today:.1%} of "
                f"today's. {symbol} The air is at {margin_text(margin)} times saltation.",
                *(f"⚠ {caution}" for caution in result.cautions),
            ]
        )

    controls: list[Slider | Select] = [
        slider_at("w_g", "Air rate", _LEAST_AIR, _MOST_AIR, _AIR_STEP, known(line.gas.mass_rate).m_as("kg/h"), "kg/h"),
        Select("D", "Pipe diameter (mm)", bores, own_bore),
    ]
    return Explorer(
        controls,
        lambda: energy_figure(fitted, (_LEAST_AIR, _MOST_AIR), 8),
        draw,
        "The plant's point on the friction curve, and its specific energy against the air rate, with the stretch "
        "that is within all limits marked.",
    )


FIGURES = {"route": route, "rig": rig, "curve": curve, "terms": terms}
EXPLORERS = {"energy": energy}
