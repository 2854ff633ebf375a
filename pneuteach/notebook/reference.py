"""Write docs/equations.md from the Equation objects: ``python -m pneuteach.notebook.reference``."""

import argparse
import importlib
import inspect
import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from pneuteach import physics
from pneuteach.equation import Equation, Procedure, range_in_words
from pneuteach.variable import Variable

_OPENING = """\
# Equations

This page is written by `python -m pneuteach.notebook.reference`. To change it, change `pneuteach/physics/`.

Call an equation by keyword, with quantities in any units. Arrays work too.

```python
from pneuteach import Q
from pneuteach.physics import flow

flow.pipe_area(pipe_diameter=Q("6 in")).to("ft^2")
# > 0.19635 ft²
```

Outside a range marked *Checked*, a call gives a `RangeWarning`. [Notation](notation.md) maps the symbols to those of
the sources, which are listed under [validation](validation.md#sources).
"""


def page() -> str:
    """The text of docs/equations.md."""
    return "\n\n".join(block.strip() for block in _blocks()) + "\n"


def _blocks() -> Iterator[str]:
    by_topic = itertools.groupby(physics.all_equations().items(), lambda item: item[0].partition(".")[0])
    topics = {topic: dict(equations) for topic, equations in by_topic}
    yield _OPENING
    yield "Topics: " + " · ".join(f"[{topic}](#{topic})" for topic in topics)
    for topic, equations in topics.items():
        yield f"## {topic}"
        yield inspect.getdoc(importlib.import_module(f"{physics.__name__}.{topic}")) or ""
        for name, equation in equations.items():
            yield from _entry(name, equation)


def _entry(name: str, equation: Equation) -> Iterator[str]:
    yield f"### {equation.title}"
    how = ", worked out numerically" if isinstance(equation, Procedure) else ""
    yield f"`{name}`: {equation.result.meaning}{how}."
    # Only in a fence or in backticks does GitHub leave backslashes and underscores alone.
    yield f"```math\n{equation.latex}\n```"
    yield "\n".join(["| Symbol | Meaning | Keyword |", "|---|---|---|", *map(_row, equation.variables)])
    hidden_units = re.sub(r"\$(.+?)\$", r"$`\1`$", equation.hidden_units)
    notes = [hidden_units, equation.validity, _checked(equation)]
    if equation.source:
        notes.append(equation.citation)
    yield " ".join(filter(None, notes))


def _row(variable: Variable) -> str:
    entry = f"`{variable.keyword}`"
    if variable.constant is not None:
        entry = f"fixed at {variable.text(variable.constant)}"
    return f"| $`{variable.latex}`$ | {variable.meaning} | {entry} |"


def _checked(equation: Equation) -> str:
    spans = [f"`{name}` {range_in_words(low, high)}" for name, (low, high) in equation.ranges.items()]
    return f"Checked: {'; '.join(spans)}." if spans else ""


def main(arguments: list[str] | None = None) -> None:
    """Write the page into the docs folder that the command-line `arguments` name, or else into this clone's."""
    parser = argparse.ArgumentParser(prog="python -m pneuteach.notebook.reference", description=__doc__)
    parser.add_argument("--root", type=Path, default=Path(__file__).parents[2], help="the folder that has docs/")
    folder = parser.parse_args(arguments).root / "docs"
    if not folder.is_dir():
        parser.error(f"There is no folder {folder}. Give the path of a clone with --root.")
    (folder / "equations.md").write_text(page(), encoding="utf-8", newline="\n")
    print(f"Wrote {folder / 'equations.md'}")


if __name__ == "__main__":
    main()
