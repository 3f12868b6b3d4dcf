r"""
The gamma function, the incomplete one, the error function and the exponential integrals.
"""

from sage_radint.families.gamma.algebra.kernels import ConjugateIntegrals, IncompleteGamma
from sage_radint.families.gamma.identities import IDENTITIES
from sage_radint.families.gamma.rows import ROWS
from sage_radint.families.gamma.search import candidates
from sage_radint.families.gamma.series import SINGULAR
from sage_radint.families.gamma.writing import write_gammas
from sage_radint.families.protocol import Family, Search

FAMILY = Family(
    rows=ROWS,
    series=SINGULAR,
    searches=[Search(candidates)],
    kernels=(IncompleteGamma, ConjugateIntegrals),
    write=write_gammas,
    identities=IDENTITIES,
)
