"""mypy checks this file with the library. It reports an `ignore` that is not needed, so each one asserts an error."""

from typing import assert_type

import numpy as np
import pytest

from pneuteach.units import Q, Quantity, interface, is_standard_flow


def test_ordinary_arithmetic_gives_a_quantity() -> None:
    D, U = assert_type(Q("6 in"), Quantity), Q(20, "m/s")
    flow = assert_type(np.pi / 4 * D**2 * U, Quantity)
    assert_type(abs(-flow + flow / 2 - flow * 2).to("m^3/s"), Quantity)
    assert_type(max(1 / U, 2 / U), Quantity)
    bore: float = D.m_as("mm")
    assert bore == pytest.approx(152.4)
    assert Q("1 ft") > D > 0
    assert f"{D:.1f}" == "6.0 in"


def test_a_slip_is_a_type_error() -> None:
    with pytest.raises(AttributeError):
        _ = Q("6 in").magnitud  # type: ignore[attr-defined]
    with pytest.raises(TypeError):
        _ = Q("6 in") * None  # type: ignore[operator]
    not_quantities: list[Quantity] = [
        "6 in",  # type: ignore[list-item]
        None,  # type: ignore[list-item]
        6.0,  # type: ignore[list-item]
    ]
    assert not any(map(is_standard_flow, not_quantities))


def test_a_real_quantity_has_all_that_mypy_is_told() -> None:
    lengths = Q([1, 2], "m")
    assert [name for name in vars(interface.Quantity) if not hasattr(lengths, name)] == []
