r"""
The hypergeometric functions `{}_pF_q` and Appell's `F_1`.
"""

from functools import partial

from sage_radint.families.hypergeometric import rows
from sage_radint.families.hypergeometric.algebra.kernels import EulerIntegral
from sage_radint.families.hypergeometric.identities import IDENTITIES
from sage_radint.families.hypergeometric.interval import beta_choices, continued
from sage_radint.families.hypergeometric.search import candidates
from sage_radint.families.hypergeometric.series import SINGULAR
from sage_radint.families.hypergeometric.writing import write_euler_integrals
from sage_radint.families.protocol import Family, Search

FAMILY = Family(
    rows=rows.ROWS,
    series=SINGULAR | rows.SINGULAR,
    searches=[Search(partial(candidates, appell=False)), Search(partial(candidates, appell=True), rank=1)],
    kernels=(EulerIntegral,),
    write=write_euler_integrals,
    choices=beta_choices,
    continued=continued,
    identities=IDENTITIES,
)
