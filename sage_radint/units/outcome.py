r"""
What HiddenUnits returns for a differential `r y\,dx` with simple poles.
"""

from dataclasses import dataclass
from typing import Any

from sage_radint.fields.factored import Factored
from sage_radint.fields.linear import without_common_factor
from sage_radint.fields.polynomials import Polynomial, Space, primitive, scaled


@dataclass(frozen=True)
class LogSum:
    r"""
    A sum of conjugate logarithms on a curve `y^m = q` with integral basis `w_i`:

    .. MATH::

        \sum_{h(z) = 0} \sum_{\gamma^m = z} \frac{\kappa(z)}{\gamma} \log \sum_{i < m} u_i(x, z) \gamma^i w_i.

    ``h`` is a monic irreducible polynomial in `z` other than `z` itself, whose coefficients are polynomials in the
    parameters. ``kappa`` has a denominator free of `z`. Both it and the polynomials ``u`` are reduced modulo ``h``.

    EXAMPLES:

    On `y^2 = x^2 + 1`, this is `(\log(x + y) - \log(x - y))/2`::

        sage: from sage_radint.units.outcome import Factored, LogSum
        sage: R.<x, z> = QQ[]
        sage: LogSum(z - 1, Factored(R(1/2)), (x, R(1)))
        LogSum(h=z - 1, kappa=1/2, u=(x, 1))
    """

    h: Polynomial
    kappa: Factored
    u: tuple[Polynomial, ...]


@dataclass(frozen=True)
class LogarithmicPart:
    r"""
    The identity `r y = D(\text{sums}) + \text{remainder} \cdot y`, with what is known of the remainder.

    - A zero remainder: the differential is elementary.
    - ``residue_free``: the nonzero remainder is holomorphic, so the differential is not elementary.
    - An ``obstruction``: the proof that a divisor of the remainder is not torsion, with the same conclusion.
    - Otherwise nothing is proved, and ``failure`` says in one sentence what gave up.

    EXAMPLES::

        sage: from sage_radint.units.outcome import Factored, LogarithmicPart
        sage: R.<x, z> = QQ[]
        sage: LogarithmicPart((), Factored(R(1)), residue_free=True).obstruction is None
        True
    """

    sums: tuple[LogSum, ...]
    remainder: Factored
    residue_free: bool = False
    obstruction: Any = None
    failure: str = ""


def primitive_logand(space: Space, coordinates: list[Factored]) -> tuple[Polynomial, ...]:
    r"""
    Return the coordinates of a logand without their denominators and common factors.

    EXAMPLES::

        sage: from sage_radint.units.outcome import Factored, Space, primitive_logand
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: primitive_logand(S, [Factored(-2*x)/Factored(a), Factored(4*a)])
        (x, -2*a^2)
    """
    polynomials = Factored.common_factor(coordinates)[1]
    first = next(f for f in polynomials if f)
    polynomials = [scaled(f, ~first.lc()) for f in polynomials]
    # Without a radical, the common factor is the logand itself.
    return tuple(without_common_factor(polynomials)) if len(polynomials) > 1 else (primitive(first)[1],)
