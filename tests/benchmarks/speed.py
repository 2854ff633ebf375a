"""The workbook's speed, as ratios measured side by side: python tests/benchmarks/speed.py

Each pair takes turns, and the medians are compared. Run it on an idle machine.
"""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
os.environ["PNEUTEACH_REMEMBER"] = "0"

import fluids.units
import nbformat
import numpy as np
from browser import running_lab

from pneuteach import Line, Q, Worksheet, problems, solve
from pneuteach.physics.saltation import rizk

POINTS = 10_000

# The usual way to put sliders on a plot, drawing the same panels from the same results.
WITH_PYPLOT = """
import ipywidgets
import matplotlib.pyplot as plt
from pneuteach import Line, Q, solve
from pneuteach.figures.profile import draw_profile, profile_figure

line = Line.example("hdpe")

def draw(rate):
    figure = plt.figure(FigureClass=lambda *_, **__: profile_figure("US"))
    figure.set_dpi(150)
    draw_profile(figure, solve(line.with_changes({"solids.rate": Q(rate, "lb/h")})))
    plt.show()

slider = ipywidgets.FloatSlider(30000, min=5000, max=70000, step=1000)
ipywidgets.VBox([slider, ipywidgets.interactive_output(draw, {"rate": slider})])
"""
KEY_TO_PICTURE = """async ([area, key]) => {
    const picture = () => area.querySelector('img'), before = picture().src, start = performance.now();
    area.querySelector('.noUi-handle').dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
    while (!picture() || picture().src === before || !picture().complete) await new Promise(go => setTimeout(go, 1));
    return (performance.now() - start) / 1000;
}"""


def seconds(call, times=1):
    start = time.perf_counter()
    for _ in range(times):
        call()
    return (time.perf_counter() - start) / times


def side_by_side(ours, theirs, rounds):
    """`ours` and `theirs` each return a time. The first round only warms up."""
    pairs = [(ours(), theirs()) for _ in range(rounds + 1)][1:]
    return tuple(statistics.median(times) for times in zip(*pairs, strict=True))


def rizk_call():
    u = fluids.units.u
    mine = {
        "solids_rate": Q("0.25 kg/s"),
        "particle_diameter": Q("100 um"),
        "gas_density": Q("1.2 kg/m^3"),
        "pipe_diameter": Q("78 mm"),
    }
    theirs = {"mp": 0.25 * u.kg / u.s, "dp": 100 * u.um, "rhog": 1.2 * u.kg / u.m**3, "D": 78 * u.mm}
    assert math.isclose(rizk(**mine).m_as("m/s"), fluids.units.Rizk(**theirs).m_as("m/s"))
    return side_by_side(
        lambda: seconds(lambda: rizk(**mine), 2000), lambda: seconds(lambda: fluids.units.Rizk(**theirs), 2000), 7
    )


def hdpe_in_floats(w_s, flow):
    """The blower's pressure rise in Pa, by the same steps as the segments method."""
    g, D, d_p, rho_p, U_t, P_std = 9.80665, 0.1524, 0.004, 945.0893, 9.32688, 101352.93
    A, rho_std = math.pi * D**2 / 4, P_std * 0.029 / (8.314462618 * 293.15)
    mu, Fr_s = w_s / (rho_std * flow), U_t**2 / (g * d_p)
    ratio = 1 - 0.123 * (d_p / 0.3048) ** 0.3 * (rho_p / 16.018463) ** 0.5
    P, f = P_std + 1245.4455, None
    for kind, L in (("level", 99.06), ("bend", 0), ("riser", 15.24), ("bend", 0), ("level", 30.48), ("feed", 0)):
        V, rho = flow / A * P_std / P, rho_std * P / P_std
        head = rho * V**2 / 2
        if f is None:
            Re = rho * V * D / 1.8e-5
            a = (-2.457 * math.log((7 / Re) ** 0.9 + 0.27 * 4.572e-5 / D)) ** 16
            f = 2 * ((8 / Re) ** 12 + (a + (37530 / Re) ** 16) ** -1.5) ** (1 / 12)
        if kind == "bend":
            P += 0.5 * (1 + mu) * head
        elif kind == "feed":
            P += (1 + 2 * mu * ratio) * head
        else:
            solids = 0.082 * mu**-0.3 * (V**2 / (g * D)) ** -0.86 * Fr_s**0.25 * (D / d_p) ** 0.1
            P += (4 * f + solids * mu) * L / D * head
        if kind == "riser":
            voidage = 1 - w_s / (A * rho_p * ratio * V)
            P += (voidage * rho + (1 - voidage) * rho_p) * g * L
    return P - P_std + 2068.4272


def operating_points():
    calculation = solve(Line.example("hdpe")).calculation
    rates, flows = np.linspace(2, 5, POINTS), np.linspace(0.55, 0.8, POINTS)
    points = list(zip(rates.tolist(), flows.tolist(), strict=True))

    def as_arrays():
        return calculation.run(w_s=Q(rates, "kg/s"), Q_std=Q(flows, "m^3/s"))["dP_blower"].m_as("Pa")

    def in_a_loop():
        return [hdpe_in_floats(*point) for point in points]

    assert np.allclose(as_arrays(), in_a_loop(), rtol=1e-5)
    return side_by_side(lambda: seconds(as_arrays, 5), lambda: seconds(in_a_loop), 9)


def first_check():
    def process(code):
        return lambda: seconds(lambda: subprocess.run([sys.executable, "-c", code], check=True))

    ours = 'from pneuteach import Worksheet; assert Worksheet("hdpe").check("P_b", "14.88 psia").status == "correct"'
    return side_by_side(process(ours), process("import pint, sympy; pint.UnitRegistry()"), 9)


def slider_in_a_browser():
    cells = ['from pneuteach import Worksheet\nWorksheet("hdpe").explore()', WITH_PYPLOT]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, Path(folder, "sliders.ipynb"))
        with running_lab(Path(folder)) as lab:
            lab.open("sliders.ipynb")
            lab.run_all()

            def nudge(cell):
                lab.output(cell).locator("img").first.scroll_into_view_if_needed()
                lab.wait_until_idle()
                lab.page.wait_for_timeout(300)
                return lab.page.evaluate(KEY_TO_PICTURE, [lab.output(cell).element_handle(), "ArrowRight"])

            return side_by_side(lambda: nudge(0), lambda: nudge(1), 20)


def redraw(explorer):
    """The median time of a redraw, as each control in turn goes a few stops along and back."""
    times = []
    for control in explorer.controls.values():
        start = control.value
        if hasattr(control, "options"):
            stops = [option for option in control.options if option != start]
        elif hasattr(control, "base"):
            stops = [start * control.base ** (control.step * n) for n in (-1, -2, 1, 2)]
        else:
            stops = [start + control.step * n for n in (-1, -2, 1, 2)]
        times += [seconds(lambda: setattr(control, "value", stop)) for stop in stops]  # noqa: B023
        control.value = start
    return statistics.median(times)


def slowest_explorer():
    hdpe, found = Worksheet("hdpe").explore(), {}
    for name in problems.NAMES:
        problem = problems.load(name)
        for title, make in problems.find_origin(name).pictures().EXPLORERS.items():
            explorer = make(problem)
            found[f"{name}: {title}"] = side_by_side(lambda: redraw(explorer), lambda: redraw(hdpe), 1)  # noqa: B023
    slowest = max(found, key=lambda name: found[name][0] / found[name][1])
    print(f"The slowest of {len(found)} explorers is {slowest}.")
    return found[slowest]


# What is measured, against what, and the largest ratio of times that meets the target.
TARGETS = {
    rizk_call: ("A unit-checked Rizk call, against fluids.units.Rizk", 1 / 3),
    operating_points: (f"{POINTS:,} operating points as arrays, against a loop of floats", 1 / 5),
    first_check: ("A new process to its first check, against pint, sympy and a registry", 1.5),
    slider_in_a_browser: ("Slider to picture in a browser, against interactive_output", 0.6),
    slowest_explorer: ("The slowest explorer, against the HDPE explorer", 3),
}

if __name__ == "__main__":
    for measure, (title, most) in TARGETS.items():
        if len(sys.argv) == 1 or measure.__name__ in sys.argv:
            ours, theirs = measure()
            verdict = "met" if ours / theirs <= most else "MISSED"
            times = f"{ours * 1e3:.3g} ms / {theirs * 1e3:.3g} ms"
            print(f"{title}: {times} = {ours / theirs:.2f} (at most {most:.2f}: {verdict})")
