r"""
The oscillating functions of this family as sums of terms with one phase each, such as Hankel's functions.

Each identity holds where the real part of ``side * z`` is positive. Functions are held, since Sage would rewrite some
of them across their cuts.
"""

from sage.all import QQ, Expression, I, airy_ai, airy_ai_prime, bessel_K, cos, exp, pi

from sage_radint.expressions.functions.row import Harmonics
from sage_radint.expressions.terms import ONE
from sage_radint.families.bessel.struve import struve_K


def _hankel(nu: Expression, z: Expression, first: Expression, second: Expression) -> Harmonics:
    r"""Return the multiples ``first`` and ``second`` of `(J_\nu \pm i Y_\nu)/2`, at ``z``."""
    terms = {}
    for k, c in ((1, first), (-1, second)):
        terms[k] = -k * I * c / pi * exp(-k * I * pi * nu / 2) * bessel_K(nu, -k * I * z, hold=True)
    return Harmonics(z, terms)


def of_bessel_j(side: int, nu: Expression, z: Expression) -> Harmonics:
    r"""
    Return the harmonics of `J_\nu(z)`.

    EXAMPLES::

        sage: from sage_radint.families.bessel.harmonics import of_bessel_j
        sage: of_bessel_j(1, SR(0), x).terms
        {-1: I*bessel_K(0, I*x)/pi, 1: -I*bessel_K(0, -I*x)/pi}
    """
    turn = ONE if side > 0 else exp(I * pi * nu)
    return _hankel(nu, side * z, turn, turn)


def of_bessel_y(side: int, nu: Expression, z: Expression) -> Harmonics:
    r"""
    Return the harmonics of `Y_\nu(z)`.

    EXAMPLES::

        sage: from sage_radint.families.bessel.harmonics import of_bessel_y
        sage: of_bessel_y(1, SR(0), x).terms
        {-1: -bessel_K(0, I*x)/pi, 1: -bessel_K(0, -I*x)/pi}
    """
    if side > 0:
        return _hankel(nu, z, -I * ONE, I * ONE)
    turn, jump = exp(-I * pi * nu), 2 * I * cos(pi * nu)
    return _hankel(nu, -z, jump - I * turn, jump + I * turn)


def of_struve_h(side: int, nu: Expression, z: Expression) -> Harmonics:
    r"""
    Return the harmonics of `H_\nu(z)`.

    EXAMPLES::

        sage: from sage_radint.families.bessel.harmonics import of_struve_h
        sage: of_struve_h(1, SR(0), x).terms[0]
        radint_struve_K(0, x)
    """
    turn = ONE if side > 0 else -exp(I * pi * nu)
    terms = _hankel(nu, side * z, -I * turn, I * turn).terms
    return Harmonics(side * z, terms | {0: turn * struve_K(nu, side * z)})


def of_airy(name: str, side: int, z: Expression) -> Harmonics | None:
    r"""
    Return the harmonics of Airy's function or the derivative with this ``name``. They oscillate only on the left.

    EXAMPLES::

        sage: from sage_radint.families.bessel.harmonics import of_airy
        sage: of_airy("airy_ai", -1, -x).angle, of_airy("airy_ai", 1, x)
        (2/3*x^(3/2), None)
    """
    return Harmonics(2 * (-z) ** QQ((3, 2)) / 3, rotated(name, z)) if side < 0 else None


def rotated(name: str, z: Expression) -> dict[int, Expression]:
    r"""
    Return the function ``name`` of any ``z`` as two terms, in `\operatorname{Ai}` at `z e^{\pm 2 \pi i/3}`.

    EXAMPLES::

        sage: from sage_radint.families.bessel.harmonics import rotated
        sage: (sum(rotated("airy_bi", x).values()) - airy_bi(x))(x=2).n().abs() < 1e-14
        True
    """
    is_derivative = name.endswith("prime")
    function = airy_ai_prime if is_derivative else airy_ai
    angle = (pi / 6 if name.startswith("airy_bi") else -pi / 3) + (2 * pi / 3 if is_derivative else 0)
    return {k: exp(k * I * angle) * function(exp(2 * k * I * pi / 3) * z, hold=True) for k in (1, -1)}
