r"""
Closed forms in Struve's functions, whose Wronskian with a Bessel function `Z_\nu` has the derivative `z^\nu Z_\nu`.
"""

from collections.abc import Iterator

from sage.all import bessel_I, bessel_J, bessel_K, bessel_Y, struve_H, struve_L

from sage_radint.parallel.ansatz import solve_ansatz
from sage_radint.parallel.bounds import Shape
from sage_radint.reduction.integral import Integral
from sage_radint.symbolic.reduced import ReducedIntegral

_PARTNERS = {bessel_J: struve_H, bessel_Y: struve_H, bessel_I: struve_L, bessel_K: struve_L}


def candidates(reduced: ReducedIntegral) -> Iterator[Integral]:
    r"""
    Yield the integral, if the ansatz has it once the Struve functions that suit the one Bessel function are generators.

    EXAMPLES::

        sage: from sage_radint import radint
        sage: radint(x*bessel_I(1, x))
        -1/2*pi*(bessel_I(0, x)*struve_L(1, x) - bessel_I(1, x)*struve_L(0, x))*x
    """
    functions = [g for g in reduced.reading.spelling.variables.values() if g.operator() in _PARTNERS]
    if not reduced.is_fresh or len(functions) != 2:
        return
    partner = _PARTNERS[functions[0].operator()](*functions[0].operands())
    reading = reduced.read(reduced.f + partner)
    t = reading.generators.read(reading.constants.tree.node(partner))
    f = (reading.element - t).cancelled()
    # With the derivative of t in the integrand, the ansatz holds t.
    solution = solve_ansatz(Shape(f + f.tower.derivative(t)), [])
    if solution:
        yield Integral.reduced(f, (solution.primitive.element - t).cancelled(), f.tower(0))
