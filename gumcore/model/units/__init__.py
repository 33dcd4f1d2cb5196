"""Units: a symbol such as "µm/(m K)" goes in, and a `Unit` comes out, with its factor to the SI.

Start with `unit`, the type, and `parsing`, the grammar of a compound unit. `unit_names` lists the
symbols that it is made of, and `spelling` the ways in which people type them. `dimensions` has the
powers of the base units, `printing` writes a unit for a message, and `tidying` for a report.
pint is asked only about a symbol that is not listed, and that `pint_names` cannot rule out.
"""

from gumcore.model.units.dimensions import (
    DIMENSIONLESS,
    FREQUENCY,
    LENGTH,
    LEVEL,
    POWER,
    TEMPERATURE,
    TIME,
    Dimension,
)
from gumcore.model.units.parsing import parse_unit, times
from gumcore.model.units.printing import per, printed, with_unit
from gumcore.model.units.spelling import FROM_SUPERSCRIPTS, SUPERSCRIPTS, TO_SUPERSCRIPTS
from gumcore.model.units.tidying import tidy
from gumcore.model.units.unit import MILLIWATT, NO_UNIT, Unit, coherent_unit

__all__ = [
    "DIMENSIONLESS",
    "FREQUENCY",
    "FROM_SUPERSCRIPTS",
    "LENGTH",
    "LEVEL",
    "MILLIWATT",
    "NO_UNIT",
    "POWER",
    "SUPERSCRIPTS",
    "TEMPERATURE",
    "TIME",
    "TO_SUPERSCRIPTS",
    "Dimension",
    "Unit",
    "coherent_unit",
    "parse_unit",
    "per",
    "printed",
    "tidy",
    "times",
    "with_unit",
]
