"""A conveying line as a schematic, and the same in words."""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from pneuteach.errors import InputError
from pneuteach.figures import plant
from pneuteach.figures.route_layout import LEVEL, UP, Stretch, direction, rows, stretches, vessel_kind, vessel_path
from pneuteach.figures.sketch import Color, Sketch
from pneuteach.figures.style import GAS, INK, MUTED, WIDTH, new_figure
from pneuteach.line import Bend, Diverter, Equipment, GasChange, Hose, Line, Pipe
from pneuteach.units import Quantity, show

# Inches on paper.
MARGIN = 0.12
ROW_GAP = 0.3
FOOTER = 0.09
BREAK_ROOM = 0.55
FEED_POINT = 1.65

_BORE_UNITS = {"US": "in", "SI": "mm"}
_LENGTH_UNITS = {"US": "ft", "SI": "m"}


def draw_route(line: Line, stations: Mapping[int, str] | None = None) -> Figure:
    """A side view of ``line``, not to scale. A level leg that has turned in plan runs into the page.

    ``stations`` names points of the route: 0 is the feed point, ``i`` is just before part ``i``, and
    ``len(line.route)`` is the end.

    >>> figure = draw_route(Line.example("hdpe"), {0: "g", 6: "a"})
    """
    stations = stations or {}
    for index in stations:
        if index not in range(len(line.route) + 1):
            raise InputError(f"There is no station {index!r}. On this route they run from 0 to {len(line.route)}.")
    figure = new_figure(0)
    figure.set_layout_engine("none")
    width = WIDTH - 2 * MARGIN
    broken = rows(stretches(line.route), width, FEED_POINT, _room_at_end(line), BREAK_ROOM)
    sketches = [Sketch(figure) for _ in broken]
    for number, (sketch, row) in enumerate(zip(sketches, broken, strict=True)):
        _Row(sketch, line, stations).draw(row, number)
    _stack(figure, sketches)
    return figure


def describe_route(line: Line) -> str:
    """What `draw_route` shows, as alt text."""
    gas = _gas(line)
    if line.system == "pressure":
        start, end = f"A blower sends {gas} past a feeder under a hopper.", ""
    else:
        start = f"{gas.capitalize()} is drawn in past a feeder under a hopper."
        end = " An exhauster follows." if _ends_in_vessel(line) else " A receiver and an exhauster follow."
    parts = []
    for stretch in stretches(line.route):
        if _is_resized(line, stretch.index):
            parts.append(f"a change to {_size(line, stretch.index)} pipe")
        parts.append(_in_words(stretch, line))
    return f"A {line.system} conveying line of {_size(line, 0)} pipe. {start} The route is: {', '.join(parts)}.{end}"


class _Row:
    """Draws a run of parts on one sketch."""

    def __init__(self, sketch: Sketch, line: Line, stations: Mapping[int, str]) -> None:
        self.sketch, self.line, self.stations = sketch, line, stations
        sizes = [diameter.m_as("m") for diameter in line.diameters]
        ranks = sorted(set(sizes))
        growth = min(0.045, 0.09 / len(ranks))
        self.bores = [plant.BORE + growth * (ranks.index(size) - (len(ranks) - 1) / 2) for size in sizes]

    def draw(self, row: list[Stretch], number: int) -> None:
        if number:
            at = complex(BREAK_ROOM)
            self._break(at, -direction(row[0].arriving), self.bores[row[0].index], "from row above")
        else:
            at = complex(FEED_POINT)
            self._feed(at, row[0])
        sized = self._parts_that_carry_a_size(row)
        for stretch in row:
            path = at + stretch.path
            self._part(stretch, path)
            if stretch.index in sized:
                self._name(stretch, path, f"{_size(self.line, stretch.index)} pipe", color=MUTED)
            self._station(stretch.index, at)
            at = path[-1]
        last = row[-1]
        if last.index + 1 < len(self.line.route):
            plant.flange(self.sketch, at, direction(last.leaving), self.bores[last.index])
            self._break(at, direction(last.leaving), self.bores[last.index], "continues below")
        else:
            set_back = 0.3 if vessel_kind(last.part) else 0
            self._station(last.index + 1, at - set_back)
            self._discharge(at, last)

    def _station(self, index: int, at: complex) -> None:
        if index in self.stations:
            plant.station(self.sketch, at, _short(str(self.stations[index])))

    def _break(self, at: complex, outward: complex, bore: float, words: str) -> None:
        plant.duct(self.sketch, [at, at + 0.22 * outward], plant.LADEN, bore)
        self.sketch.stroke(at + outward * np.array([0.21 - 0.17j, 0.27 - 0.06j, 0.19 + 0.06j, 0.25 + 0.17j]))
        self.sketch.label(at + 0.25 * outward, _short(words, 9), 1j, gap=0.22, color=MUTED, size=8, style="italic")

    def _feed(self, at: complex, first: Stretch) -> None:
        sketch = self.sketch
        if first.arriving > 45:
            source = at - 0.85 - 0.65j
            elbow = at - 0.25 - 0.4j + 0.25 * np.exp(1j * np.linspace(-np.pi / 2, 0, 12))
            plant.duct(sketch, [source, *elbow, at])
            valve = at - 0.75 + 0.62j
            plant.duct(sketch, [valve, valve - 0.22j, at], plant.HEAP, 0.09)
        else:
            source, valve = at - 0.85, at + 0.34j
            plant.duct(sketch, [source, at])
            plant.duct(sketch, [valve, at + 0.09j], plant.HEAP, 0.1)
        plant.feeder(sketch, valve, 1 if first.arriving == LEVEL else -1)
        if self.line.system == "pressure":
            plant.blower(sketch, source, "Blower")
            mouth = source - 0.33
        else:
            plant.intake(sketch, source)
            mouth = source - 0.2
        sketch.arrow(mouth - 0.35, mouth, GAS)
        sketch.label(mouth - 0.2, _gas(self.line), 1j, color=GAS, size=9)

    def _discharge(self, at: complex, last: Stretch) -> None:
        sketch, gas = self.sketch, _gas(self.line)
        if self.line.system == "pressure":
            if _ends_in_vessel(self.line):
                words, color, clear = gas, GAS, 0.05
            else:
                words, color, clear = f"{gas} and\nsolids", INK, 0.15
            along = direction(last.leaving)
            plant.stream(sketch, at + clear * along, at + (clear + 0.28) * along, words, color)
            return
        if not _ends_in_vessel(self.line):
            path = at + vessel_path(last.leaving, "receiver")
            self._vessel(path, "Receiver", "receiver", len(self.line.route) - 1, plant.CLEAN)
            at = path[-1]
        plant.duct(sketch, [at, at + 0.2])
        plant.blower(sketch, at + 0.25, "Exhauster", name_side=1j)
        sketch.arrow(at + 0.58, at + 0.9, GAS)
        sketch.label(at + 0.73, gas, 1j, color=GAS, size=9)

    def _vessel(self, path: np.ndarray, name: str, kind: str, index: int, outflow: Color) -> None:
        bore = self.bores[index]
        plant.duct(self.sketch, path[:-2], self._fill(index - 1), bore)
        plant.vessel(self.sketch, path[-4], name, kind)
        plant.duct(self.sketch, path[-3:], outflow, bore)

    def _fill(self, index: int) -> Color:
        """Gas runs clean once it has passed the last pipe and then a separator."""
        is_clean = index >= 0 and any(map(vessel_kind, self.line.route[_last_leg(self.line) : index + 1]))
        return plant.CLEAN if is_clean else plant.LADEN

    def _part(self, stretch: Stretch, path: np.ndarray) -> None:
        sketch, part, index = self.sketch, stretch.part, stretch.index
        bore, along = self.bores[index], direction(stretch.leaving)
        fill = self._fill(index)
        middle = (path[-2] + path[-1]) / 2
        if isinstance(part, Equipment) and vessel_kind(part):
            self._vessel(path, _title(part.name), vessel_kind(part), index, fill)
        else:
            # Starting a little way back along the last part mitres a corner that has no bend.
            plant.duct(sketch, [path[0] - 0.01 * direction(stretch.arriving), *path], fill, bore)
        if index and (stretch.arriving == stretch.leaving or not isinstance(part, Pipe | Hose)):
            plant.flange(sketch, path[0], direction(stretch.arriving), max(bore, self.bores[index - 1]))
        match part:
            case Pipe():
                plant.flow(sketch, path[-2], path[-1], bore)
                self._dimension(stretch, path, part.length)
            case Hose():
                plant.hose(sketch, path[-2], path[-1], bore)
                self._dimension(stretch, path, part.length)
                self._name(stretch, path, "Hose")
            case Bend():
                turns_on_the_page = abs(stretch.arriving - stretch.leaving) >= 10
                outward = direction(stretch.arriving) - along if turns_on_the_page else 1j
                at = path[len(path) // 2]
                sketch.label(at, _bend_name(stretch, part, "\n"), outward, gap=0.15, color=MUTED, size=8.5)
            case Diverter():
                plant.diverter(sketch, middle, along)
                sketch.label(middle, f"{show(part.angle)}\ndiverter", -1j * along, gap=0.2, size=8.5)
            case GasChange():
                self._gas_change(_amount(part), middle, along, bore)
            case Equipment() if not vessel_kind(part):
                plant.named_box(sketch, middle, _title(part.name), 1j * along)
        if stretch.in_plan and isinstance(part, Pipe | Hose):
            plant.floor(sketch, path[0], path[-1])

    def _gas_change(self, amount: Quantity, at: complex, along: complex, bore: float) -> None:
        outside, wall = at + 1j * along * np.array([0.45, bore / 2 + 0.03])
        if amount.magnitude >= 0:
            plant.stream(self.sketch, outside, wall, f"{show(abs(amount))}\nadded", GAS, entering=True)
        else:
            plant.stream(self.sketch, wall, outside, f"{show(abs(amount))}\nremoved", GAS)

    def _dimension(self, stretch: Stretch, path: np.ndarray, length: Quantity) -> None:
        side = _dimension_side(stretch)
        shift, words = 0.27 * side, _length(length, self.line)
        if stretch.in_plan:
            shift = 0.44  # along the ground, for a leg that runs into the page
            words += "\nlevel"
        start, end = path[-2] + shift, path[-1] + shift
        self.sketch.arrow(start, end, MUTED, 0.7, "<|-|>")
        for point in (start, end):
            self.sketch.stroke([point - 0.37 * shift, point + 0.22 * shift], MUTED, 0.7)
        if isinstance(stretch.part, Pipe) and _is_sloping(stretch):
            words += f"\n{show(stretch.part.inclination)} slope"
        self.sketch.label((start + end) / 2, words, side, gap=0.08, first=True)

    def _name(self, stretch: Stretch, path: np.ndarray, words: str, color: str = INK) -> None:
        passes_hopper = stretch.index == 0 and (stretch.leaving > 45 or _is_sloping(stretch))
        share = 0.88 if passes_hopper else 0.5
        at = path[-2] + share * (path[-1] - path[-2])
        self.sketch.label(at, words, -_dimension_side(stretch), gap=0.16, color=color, size=9)

    def _parts_that_carry_a_size(self, row: list[Stretch]) -> set[int]:
        """For each run of one diameter: the part where it changes, or else the longest pipe on paper."""
        runs: list[list[Stretch]] = [[]]
        for stretch in row:
            if _is_resized(self.line, stretch.index):
                runs.append([])
            runs[-1].append(stretch)

        def fitness(stretch: Stretch) -> tuple[bool, bool, float]:
            return _is_resized(self.line, stretch.index), isinstance(stretch.part, Pipe), stretch.length

        return {max(run, key=fitness).index for run in runs if run}


def _stack(figure: Figure, sketches: list[Sketch]) -> None:
    """Size the figure to its rows, and put them one under another."""
    bounds = [sketch.finish() for sketch in sketches]
    left, right = min(box[0] for box in bounds), max(box[2] for box in bounds)
    heights = [top - bottom for _, bottom, _, top in bounds]
    height = sum(heights) + ROW_GAP * (len(bounds) - 1) + 2 * MARGIN + FOOTER
    figure.set_size_inches(right - left + 2 * MARGIN, height)
    top = height - MARGIN
    for sketch, box, row_height in zip(sketches, bounds, heights, strict=True):
        sketch.mount(box, complex(MARGIN + box[0] - left, top - row_height))
        top -= row_height + ROW_GAP
    figure.text(
        1 - MARGIN / figure.get_figwidth(),
        MARGIN / 2 / height,
        "Not to scale",
        size=8,
        color=MUTED,
        ha="right",
        va="bottom",
        style="italic",
    )


def _is_sloping(stretch: Stretch) -> bool:
    return LEVEL < stretch.leaving < UP and not stretch.in_plan


def _dimension_side(stretch: Stretch) -> complex:
    """To the right of the flow, except inside a sharp corner, where two dimensions would cross."""
    is_inside = isinstance(stretch.part, Pipe | Hose) and stretch.leaving < stretch.arriving
    if is_inside:
        return direction(stretch.leaving + 90)
    return direction(stretch.leaving - 90)


def _room_at_end(line: Line) -> float:
    if line.system == "pressure":
        return 0.6 if _ends_in_vessel(line) else 0.9
    return 0.95 if _ends_in_vessel(line) else 2.5


def _last_leg(line: Line) -> int:
    return max(index for index, part in enumerate(line.route) if isinstance(part, Pipe | Hose))


def _ends_in_vessel(line: Line) -> bool:
    return any(map(vessel_kind, line.route[_last_leg(line) :]))


def _gas(line: Line) -> str:
    return "air" if 28.5 < line.gas.molar_mass.m_as("g/mol") < 29.5 else "gas"


def _size(line: Line, index: int) -> str:
    return show(line.diameters[index].to(_BORE_UNITS[line.units]))


def _length(length: Quantity, line: Line) -> str:
    return show(length.to(_LENGTH_UNITS[line.units]))


def _is_resized(line: Line, index: int) -> bool:
    return index > 0 and _size(line, index) != _size(line, index - 1)


def _amount(change: GasChange) -> Quantity:
    if change.flow is not None:
        return change.flow
    assert change.mass_rate is not None
    return change.mass_rate


def _bend_name(stretch: Stretch, bend: Bend, gap: str) -> str:
    name = f"{show(bend.angle)} bend"
    if stretch.in_plan:
        name += f"{gap}in plan"
    return name


def _short(text: str, width: int = 14) -> str:
    return textwrap.fill(" ".join(text.split()), width, max_lines=3, placeholder="…")


def _title(name: str) -> str:
    if name.islower():
        name = name[:1].upper() + name[1:]
    return _short(name)


def _in_words(stretch: Stretch, line: Line) -> str:
    match part := stretch.part:
        case Pipe(kind="inclined"):
            return f"{_length(part.length, line)} rising at {show(part.inclination)}"
        case Pipe():
            return f"{_length(part.length, line)} {part.kind}"
        case Bend():
            return _bend_name(stretch, part, " ")
        case Hose():
            return f"{_length(part.length, line)} of hose"
        case Diverter():
            return f"{show(part.angle)} diverter"
        case GasChange():
            amount = _amount(part)
            change = "added" if amount.magnitude >= 0 else "removed"
            return f"{show(abs(amount))} of {_gas(line)} {change}"
        case Equipment():
            return " ".join(part.name.split())
