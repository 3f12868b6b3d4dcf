r"""
Bessel's functions `J`, `Y`, `I` and `K`, Struve's `H` and `L`, and Airy's.
"""

from sage_radint.families.bessel.rows import ROWS
from sage_radint.families.bessel.series import SINGULAR
from sage_radint.families.protocol import Family

FAMILY = Family(rows=ROWS, series=SINGULAR)
