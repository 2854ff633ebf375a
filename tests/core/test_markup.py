import re

import pytest

from pneuteach.classroom.mathml import typeset
from pneuteach.markup import to_html


def marked(text):
    return to_html(text, lambda latex, is_block: f"«{latex}»").strip().removeprefix("<p>").removesuffix("</p>")


@pytest.mark.parametrize(
    "price",
    ["costs $5 and $10", "$5-$10", "$5/$10", "5$ or 10$", "5 $ or 10 $ each", "in $/kg and $/h", "US$5, or US$ 6"],
)
def test_prices_are_not_formulas(price):
    assert marked(price) == price


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\$x\$", "$x$"),
        (r"It costs $5 for each $m^3$.", "It costs $5 for each «m^3»."),
        (r"It costs $5 ($c$).", "It costs $5 («c»)."),
        (r"$c = \$5$ and $2 x$", r"«c = \$5» and «2 x»"),
        (r"$ x^2 $ and $ y $", "«x^2» and «y»"),
        ("`$a$` and $a$", "<code>$a$</code> and «a»"),
        ("$$a\n+ b$$", "«a\n+ b»"),
        ("$a\n\nb$", "$a</p>\n<p>b$"),
        ('[t](http://a.example/$b$ "$c$")', '<a href="http://a.example/$b$" title="$c$">t</a>'),
    ],
)
def test_formulas_are_told_from_other_dollars(text, expected):
    assert marked(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script> <img src=//a.example/x onerror=alert(1)>",
        "![the rig](https://a.example/rig.png) ![](rig.png) ![$x$][r]\n\n[r]: //a.example/r.png",
        "[a](javascript:alert(1))",
        r"$\href{//a.example}{x} \style{background:url(//a.example)}{y} \text{<img src=x>}$",
        r"$\frac{1}{$ $$\begin{aligned} x $$ $\left( x^^2 _$ $}$ $$$$ $\sqrt[$",
        "$" + "{" * 3000 + "x" + "}" * 3000 + "$",
        "&#57344;7&#57345; \ue0009\ue001 <http://a.example/%EE%80%807%EE%80%81>",
    ],
    ids=["html", "pictures", "link", "commands", "broken", "deep", "private"],
)
def test_an_authors_text_neither_fails_nor_runs_nor_fetches(text):
    tags = " ".join(re.findall("<[^>]*>", to_html(text, typeset)))
    assert not re.search(r"script|img|src=|onerror|url\(|<m\w+ [^>]*href", tags)


def test_a_picture_that_is_not_shown_leaves_its_description():
    assert marked("![the <rig>](https://a.example/rig.png)") == "[picture not shown: the &lt;rig&gt;]"
