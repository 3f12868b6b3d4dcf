r"""
Legendre's elliptic integrals `F`, `E` and `\Pi`.
"""

from functools import partial

from sage_radint.families.elliptic.choice import ChosenKernels
from sage_radint.families.elliptic.interval.legendre import legendre_choices
from sage_radint.families.elliptic.rows import ROWS, SINGULAR
from sage_radint.families.elliptic.search import candidates, on_double_covers
from sage_radint.families.elliptic.writing.sums import write_legendre
from sage_radint.families.protocol import Family, Search

FAMILY = Family(
    rows=ROWS,
    series=SINGULAR,
    searches=[
        Search(candidates),
        Search(partial(candidates, with_roots=True), rank=1),
        Search(on_double_covers, rank=9),  # Any other form is shorter.
    ],
    kernels=(ChosenKernels,),
    write=write_legendre,
    choices=legendre_choices,
    choice_rank=1,  # The tables prefer a beta value.
)
