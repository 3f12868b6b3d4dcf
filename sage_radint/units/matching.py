r"""
The coefficients that give a set of logands the residues of a differential.
"""

from collections.abc import Iterable

from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import solve
from sage_radint.fields.polynomials import Polynomial
from sage_radint.fields.residue_field import combined
from sage_radint.units.derivative import derivatives
from sage_radint.units.outcome import LogSum

#: A polynomial `h` and the coordinates of a function on its twist.
Logand = tuple[Polynomial, tuple[Polynomial, ...]]


def matching_logarithms(curve: Curve, r: Factored, logands: Iterable[Logand]) -> list[LogSum] | None:
    r"""
    Return logarithms whose derivative differs from `r y` by a holomorphic differential, or ``None``.

    No more logands are drawn than are needed.

    EXAMPLES::

        sage: from sage_radint.units.examples import differential
        sage: from sage_radint.units.matching import matching_logarithms
        sage: curve, r = differential("(3*x + 1)/(x^4 + 1)", "x^4 + 1", 2); x, z = curve.space.ring.gens()
        sage: matching_logarithms(curve, r, [(z - 1, (x^0, x^0)), (z - 1, (x^2, x^0))])
        [LogSum(h=z - 1, kappa=3/4, u=(x^2, 1))]
    """
    space, x, one = curve.space, curve.x, curve.space.ring.one()
    functions = [Factored(x**j, dict.fromkeys(curve.multiplicities, -1)) for j in range(curve.holomorphic_count)]
    used: list[tuple[Logand, range]] = []
    for h, u in logands:
        degree = h.degree(space.z)
        used.append(((h, u), range(len(functions), len(functions) + degree)))
        functions += derivatives(curve, h, u, [Factored(space.z**k) for k in range(degree)], r.powers)
        *columns, target = map(space.coefficients, Factored.common_factor([*functions, r])[1])
        if (solution := solve(space, columns, target)) is None:
            continue
        sums = []
        for (minimal, logand), indices in used:
            coefficients = [solution.get(j, Factored(one * 0)) for j in indices]
            if kappa := combined(coefficients, [space.z**k for k in range(len(indices))]):
                sums.append(LogSum(minimal, kappa, logand))
        return sums
    return None
