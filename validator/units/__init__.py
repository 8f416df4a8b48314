"""Units, and the factors between them."""

from validator.units.factors import difference_factor, factor, offset
from validator.units.unit import Unit, parse_unit, period

__all__ = ["Unit", "difference_factor", "factor", "offset", "parse_unit", "period"]
