"""A formula's tree as text that has only one reading."""

from pneuteach.formula.tree import Node, operations

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def unambiguous_text(node: Node) -> str:
    """The formula with every sign written, and brackets wherever a reader might doubt.

    >>> from pneuteach.formula.grammar import parse
    >>> unambiguous_text(parse("U^2/2g - 1/2 a^b"))
    '(U^2)/(2*g) - (1/2)*a^b'
    """
    return _printed(node)[0]


def _at_least(node: Node, binding: int) -> str:
    text, own = _printed(node)
    if own < binding:
        return f"({text})"
    return text


def _printed(node: Node) -> tuple[str, int]:
    """The text, and how tightly it binds."""
    match node.kind:
        case "number":
            return node.written or repr(node.value), _ATOM
        case "symbol":
            return node.name, _ATOM
        case "product" if node.written == "negated":
            return "-" + _at_least(node.args[1], _POWER), _PRODUCT
        case "sum":
            terms = (f" {sign} {_at_least(term, _PRODUCT)}" for sign, term in operations(node))
            return _at_least(node.args[0], _PRODUCT) + "".join(terms), _SUM
        case "product":
            return _product(node), _PRODUCT
        case "power" if node.written == "sqrt":
            return f"sqrt({unambiguous_text(node.args[0])})", _ATOM
        case "power":
            return "^".join(_at_least(arg, _ATOM) for arg in node.args), _POWER
    function = {"log": "ln"}.get(node.kind, node.kind)
    return f"{function}({', '.join(map(unambiguous_text, node.args))})", _ATOM


def _product(node: Node) -> str:
    steps = [("", node.args[0]), *operations(node)]
    following = [sign for sign, _ in steps[1:]] + [""]
    text = ""
    for (sign, factor), after in zip(steps, following, strict=True):
        binding = _POWER
        if after == "/":  # x^1/2 would leave doubt
            binding = _ATOM
        text += sign + _at_least(factor, binding)
        if sign == "/" and after == "*":
            text = f"({text})"
    return text
