r"""
The number that an integral without parameters stands for, to any precision.
"""

from typing import Any

from sage.all import RealField

from sage_radint.control.clock import step
from sage_radint.control.errors import Undecided
from sage_radint.definite.methods.symmetry import without_odd_part
from sage_radint.definite.paths import with_peaks_at_ends
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.definite.quadrature import quadrature
from sage_radint.expressions.floats import rounded

#: The bits that may be lost to cancellation, in each of the attempts.
SPARE_BITS = (12, 64, 256)


def by_quadrature(problem: DefiniteProblem, precision: int) -> Any:
    r"""
    Return the value of ``problem`` as a float with ``precision`` bits, or raise ``Undecided`` or ``Divergent``.

    EXAMPLES::

        sage: from sage_radint.definite.numerical import DefiniteProblem, by_quadrature
        sage: by_quadrature(DefiniteProblem(x^x, x, SR(0), SR(1)), 100)
        0.78343051071213440705926438653
    """
    oracle = problem.oracle({})
    pieces = problem.pieces(oracle)
    f = without_odd_part(problem.f, problem.whole(oracle).interval) if pieces else problem.f
    if all(interval.vanishes(f) for _, interval in pieces):
        return RealField(precision).zero()
    step("computing the number by quadrature")
    pieces = with_peaks_at_ends(f, pieces)
    is_real = all(interval.is_real(f) for _, interval in pieces)
    for spare in SPARE_BITS:
        ball = quadrature(f, pieces, precision + spare)
        if ball.real().rad_as_ball() << (precision + 2) < ball.below_abs():
            return rounded(ball.parent()(ball.real()) if is_real else ball, precision)
    raise Undecided("The integral cancels to so near 0 that none of its digits are known.")
