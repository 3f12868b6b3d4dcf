r"""
Identities among the circular or hyperbolic functions of one angle `\theta`.

Below `s` is `\sin\theta` or `\sinh\theta`, and `c` is `\cos\theta` or `\cosh\theta`. Then `c^2 + \epsilon s^2 = 1`,
where `\epsilon` is 1 for a circular angle and `-1` for a hyperbolic one.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from sage.all import SR, ZZ, cos, cosh, cot, coth, csc, csch, sec, sech, sin, sinh, tan, tanh

from sage_radint.fields.polynomials import Polynomial, scaled
from sage_radint.symbolic.spelling import Expression

SINE, COSINE, TANGENT = range(3)
_FUNCTIONS = {1: (sin, cos, tan, csc, sec, cot), -1: (sinh, cosh, tanh, csch, sech, coth)}
#: The function of which each of the last three in a row is the reciprocal, by name.
RECIPROCALS = {f.name(): g for row in _FUNCTIONS.values() for f, g in zip(row[3:], row, strict=False)}
_ROLES = {f.name(): (epsilon, role) for epsilon, row in _FUNCTIONS.items() for role, f in enumerate(row[:3])}


@dataclass(frozen=True, eq=False)
class Angle:
    r"""
    The generator ``t``, which is the sine, the cosine or the tangent of ``theta``, as its ``role`` says.

    Its *companion* is the cosine, or the sine if it is itself the cosine.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.algebraic.angles import Angle
        sage: R.<t, z> = QQ[]
        sage: Angle.of(t, tanh(2*x)).companion()
        (cosh(2*x), -t^2 + 1, -1)
    """

    t: Polynomial
    theta: Expression
    epsilon: int
    role: int

    @staticmethod
    def of(t: Polynomial, value: Expression) -> "Angle | None":
        """Return the angle of the generator ``t`` that stands for ``value``, if it has one."""
        found = _ROLES.get(str(value.operator()))
        return found and Angle(t, value.operands()[0], *found)

    def companion(self) -> tuple[Expression, Polynomial, int]:
        """Return the companion, and `p` and `e` such that its square is `p^e`."""
        s, c = _FUNCTIONS[self.epsilon][:2]
        one, square = self.t.parent().one(), scaled(self.t * self.t, self.epsilon)
        if self.role == COSINE:
            return s(self.theta), scaled(one, self.epsilon) - square, 1
        return (c(self.theta), one - square, 1) if self.role == SINE else (c(self.theta), one + square, -1)

    def monomials(self, i: int, k: int, every: bool = False) -> Iterator[Expression]:
        r"""
        Yield forms of the ``i``-th power of the generator times the ``k``-th of the companion.

        A function is inverted where its exponent is negative. With ``every``, it is also inverted never and always.

        EXAMPLES::

            sage: from sage_radint.symbolic.writing.algebraic.angles import Angle
            sage: R.<t, z> = QQ[]
            sage: list(Angle.of(t, sin(x)).monomials(1, -2))
            [sec(x)^2*sin(x), sec(x)*tan(x), csc(x)*tan(x)^2]
        """
        a, b = ((i, k), (k, i), (i, k - i))[self.role]
        functions = _FUNCTIONS[self.epsilon]
        for n in dict.fromkeys((0, a, -b)) if a * b < 0 or every else (0,):
            exponents = [(role, ZZ(e)) for role, e in enumerate((a - n, b + n, n)) if e]
            for style in (None, False, True) if every else (None,):
                product = SR.one()
                for role, e in exponents:
                    inverted = e < 0 if style is None else style
                    product *= functions[role + 3](self.theta) ** -e if inverted else functions[role](self.theta) ** e
                yield product
