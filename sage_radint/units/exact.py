r"""
Tier 3: the order of each divisor by the torsion test, and its logand from a Riemann-Roch space.

It has no cap, so it decides every differential whose constants are numbers.
"""

from collections.abc import Iterable, Iterator
from itertools import count, takewhile, tee
from typing import Any

from sage.all import infinity, lcm, prod, seed

from sage_radint.control.clock import step
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.units.lattice import Lattice, lattices
from sage_radint.units.matching import Logand, matching_logarithms
from sage_radint.units.outcome import LogSum
from sage_radint.units.residues import poles
from sage_radint.units.torsion import TorsionObstruction, balanced, good_primes, order_modulo


def _decide(lattice: Lattice, r: Factored, row: tuple[int, ...]) -> tuple[int, Logand] | TorsionObstruction:
    """Return the order of a divisor with the function that shows it, or the proof that there is none."""
    step("testing for torsion")
    divisor = lattice.divisor(row)
    evidence = []
    for prime, root in good_primes(lattice, r, divisor, count(3)):
        if (order := order_modulo(divisor, prime, root)) is None:
            continue
        evidence.append((prime, root, order))
        primes, roots, orders = zip(evidence[0], evidence[-1], strict=True)
        if order != orders[0]:  # A divisor that is not torsion has orders without bound, so this ends.
            break
        if len(evidence) == 2:
            step("computing a Riemann-Roch space")
            with seed(0):
                functions = (-order * balanced(divisor)).basis_function_space()
            if functions:
                return order, _logand(lattice, functions[0])
    return TorsionObstruction(lattice.curve, r, lattice.h, row, primes, roots, orders)


def _logand(lattice: Lattice, function: Any) -> Logand:
    twist = lattice.twist
    model = twist.model
    denominator = lcm([c.denominator() for c in function.list()])
    coordinates = []
    for i, c in enumerate(function.list()):
        numerator = c.numerator() * (denominator // c.denominator())
        coordinates.append(prod((p ** (i * j // model.m) for p, j in model.primes), twist.ring(numerator)))
    return twist.h, twist.logand(coordinates)


def exact_logarithms(curve: Curve, r: Factored, lattices: Iterable[Lattice]) -> list[LogSum] | TorsionObstruction:
    r"""
    Return logarithms that have the residues of `r y\,dx`, or the proof that there are none.

    EXAMPLES::

        sage: from sage_radint.units.exact import exact_logarithms, lattices, poles
        sage: from sage_radint.units.examples import differential
        sage: curve, r = differential("1/(x*(x^3 + 1))", "x^3 + 1", 2)
        sage: found, = exact_logarithms(curve, r, lattices(curve, poles(curve, r)))
        sage: found.kappa * found.u[1], found.u[0]
        (-1/3, 1)
    """
    outcomes, again = tee(_decide(lattice, r, row) for lattice in lattices for row in lattice.basis)
    torsion: Iterator[Any] = takewhile(lambda outcome: not isinstance(outcome, TorsionObstruction), outcomes)
    sums = matching_logarithms(curve, r, (logand for _, logand in torsion))
    return next(outcome for outcome in again if isinstance(outcome, TorsionObstruction)) if sums is None else sums


def divisor_orders(curve: Curve, r: Factored) -> list[Any]:
    r"""
    Return the order of each of the :func:`~sage_radint.units.lattice.residue_divisors`, which may be infinite.

    It is the order of the :func:`~sage_radint.units.torsion.balanced` divisor.

    EXAMPLES:

    The point `(2, 3)` has order 6 on `y^2 = x^3 + 1`, and `(0, 1)` is not torsion on `y^2 = x^3 + 2x + 1`::

        sage: from sage_radint.units.exact import divisor_orders
        sage: from sage_radint.units.examples import differential
        sage: divisor_orders(*differential("1/((x - 2)*(x^3 + 1))", "x^3 + 1", 2))
        [6]
        sage: divisor_orders(*differential("1/(x*(x^3 + 2*x + 1))", "x^3 + 2*x + 1", 2))
        [+Infinity]

    In the paper's example on `y^2 = x^4 + 1`, the difference of the places over `x = 0` has order 2::

        sage: divisor_orders(*differential("1/(x*(x^4 + 1))", "x^4 + 1", 2))
        [2]
    """
    return [infinity if isinstance(outcome, TorsionObstruction) else outcome[0] for outcome in _outcomes(curve, r)]


def torsion_test(curve: Curve, r: Factored) -> TorsionObstruction | None:
    r"""
    Return the proof that a divisor of the residues of `r y\,dx` is not torsion, or ``None`` if all are.

    EXAMPLES::

        sage: from sage_radint.units.exact import torsion_test
        sage: from sage_radint.units.examples import differential
        sage: [torsion_test(*differential(f"x/({q})", q, 2)) is None
        ....:  for q in ("x^4 + 10*x^2 - 96*x - 71", "x^4 + 10*x^2 - 96*x - 72")]
        [True, False]
    """
    return next((outcome for outcome in _outcomes(curve, r) if isinstance(outcome, TorsionObstruction)), None)


def _outcomes(curve: Curve, r: Factored) -> Iterator[tuple[int, Logand] | TorsionObstruction]:
    if curve.space.parameters or curve.m < 2:
        raise ValueError("the torsion test needs a radical whose constants are numbers")
    r = r.cancelled()
    return (_decide(lattice, r, row) for lattice in lattices(curve, poles(curve, r)) for row in lattice.basis)
