r"""
The families of special functions. Importing this package enters their rows in the table of functions.
"""

from sage_radint.expressions.functions import register
from sage_radint.families import inert
from sage_radint.families.elliptic import rows as elliptic
from sage_radint.families.gamma import rows as gamma
from sage_radint.families.gamma import series as gamma_series
from sage_radint.families.hypergeometric import rows as hypergeometric
from sage_radint.families.hypergeometric import series as hypergeometric_series
from sage_radint.families.polylog import rows as polylog
from sage_radint.families.polylog import series as polylog_series
from sage_radint.families.polylog import zeta

register(elliptic.ROWS, {})
register(gamma.ROWS, gamma_series.SINGULAR)
register(hypergeometric.ROWS, hypergeometric_series.SINGULAR)
register([*polylog.ROWS, *zeta.ROWS], polylog_series.SINGULAR)
register(inert.ROWS, {})
