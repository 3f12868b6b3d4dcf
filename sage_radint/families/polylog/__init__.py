r"""
The polylogarithms, and the zeta function, which gives their values at 1.
"""

from sage_radint.families.polylog.algebra.kernels import Dilogarithms, Polylogarithms
from sage_radint.families.polylog.identities import IDENTITIES
from sage_radint.families.polylog.rows import ROWS, SINGULAR
from sage_radint.families.polylog.search import candidates
from sage_radint.families.polylog.writing import write_polylogarithms
from sage_radint.families.protocol import Family, Search

FAMILY = Family(
    rows=ROWS,
    series=SINGULAR,
    searches=[Search(candidates, rank=1)],
    kernels=(Polylogarithms, Dilogarithms),
    write=write_polylogarithms,
    identities=IDENTITIES,
)
