r"""
The constants of a tower: which are numbers, and what they leave of a product.
"""

from typing import Any

from sage.all import QQ, ZZ

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Space, content


def as_rational(c: Factored | None) -> Any:
    r"""
    Return ``c`` as a rational number, or ``None`` if it is not one.

    EXAMPLES::

        sage: from sage_radint.fields.constants import Factored, as_rational
        sage: R.<x, m> = QQ[]
        sage: as_rational(Factored(3*m, {m: -1})), as_rational(Factored(m))
        (3, None)
    """
    if c is None:
        return None
    c = c.cancelled()
    if c.powers or not c.cofactor.is_constant():
        return None
    number = c.cofactor.constant_coefficient()
    return QQ(number) if number.is_rational() else None


def as_integer(c: Factored | None) -> int | None:
    r"""
    Return ``c`` as an integer, or ``None`` if it is not one.

    EXAMPLES::

        sage: from sage_radint.fields.constants import Factored, as_integer
        sage: R.<x, z> = QQ[]
        sage: as_integer(Factored(R(3))), as_integer(Factored(R(1/2)))
        (3, None)
    """
    number = as_rational(c)
    return int(number) if number is not None and number in ZZ else None


def nonconstant_factor(space: Space, r: Factored) -> Factored:
    r"""
    Return the product of the powers of primes in ``r`` that involve a generator.

    EXAMPLES::

        sage: from sage_radint.fields.constants import Factored, Space, nonconstant_factor
        sage: S = Space.over(QQ, ["x"], ["a"]); x, z, a = S.ring.gens()
        sage: nonconstant_factor(S, Factored(3*a*x^2)).powers
        {x: 2}
    """
    return Factored(space.ring.one(), {p: e for p, e in r.factored().powers.items() if not space.is_constant(p)})


def squarefree_part(c: Factored) -> Factored:
    r"""
    Return the nonzero ``c`` without its factors that are squares of primes or of rational numbers.

    EXAMPLES::

        sage: from sage_radint.fields.constants import Factored, squarefree_part
        sage: R.<a, b> = QQ[]
        sage: squarefree_part(Factored(-12*a^2*b^3))
        -3*b
    """
    c = c.factored()
    number = content(c.cofactor)
    return Factored(c.cofactor / number * number.squarefree_part(), {p: 1 for p, e in c.powers.items() if e % 2})
