"""mypy knows a quantity from `units.interface`, so that must promise nothing that a real one lacks."""

from pneuteach.units import Q, interface


def test_a_real_quantity_has_all_that_mypy_is_told():
    lengths = Q([1, 2], "m")
    assert [name for name in vars(interface.Quantity) if not hasattr(lengths, name)] == []
