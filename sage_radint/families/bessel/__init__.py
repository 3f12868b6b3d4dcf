r"""
Bessel's functions `J`, `Y`, `I` and `K`, Struve's `H` and `L`, and Airy's.
"""

from sage_radint.families.bessel.rows import ROWS, SINGULAR
from sage_radint.families.protocol import Family

FAMILY = Family(rows=ROWS, series=SINGULAR)
