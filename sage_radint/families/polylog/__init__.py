r"""
The polylogarithms, and the zeta function, which gives their values at 1.
"""

from sage_radint.families.polylog import rows, zeta
from sage_radint.families.polylog.algebra.kernels import Dilogarithms, Polylogarithms
from sage_radint.families.polylog.identities import IDENTITIES
from sage_radint.families.polylog.rows import SINGULAR
from sage_radint.families.polylog.search import candidates
from sage_radint.families.polylog.writing import write_polylogarithms
from sage_radint.families.protocol import Family, Search

FAMILY = Family(
    rows=[*rows.ROWS, *zeta.ROWS],
    series=SINGULAR | zeta.SINGULAR,
    searches=[Search(candidates, rank=1)],
    kernels=(Polylogarithms, Dilogarithms),
    write=write_polylogarithms,
    identities=IDENTITIES,
)
