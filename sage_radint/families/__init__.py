r"""
The families of special functions. Each has one folder, which ends in a :class:`~.protocol.Family`.

Importing this package enters their rows in the table of functions.
"""

from sage_radint.expressions.functions import register
from sage_radint.families import bessel, elliptic, gamma, hypergeometric, inert, polylog

#: The one list of the families. Of two closed forms of one size, that of the earlier family wins.
FAMILIES = (elliptic.FAMILY, gamma.FAMILY, hypergeometric.FAMILY, polylog.FAMILY, bessel.FAMILY)

for family in FAMILIES:
    register(family.rows, family.series)
    register(inert.twin_rows(family.rows), {})
register(inert.ROWS, {})
