r"""
A polynomial that vanishes wherever an expression does.

The expression is written as a rational function of generators, radicals and constants. A generator is the variable,
`\tan(\theta/2)` for circular functions of multiples of `\theta`, `e^\theta` for hyperbolic ones, or a logarithm or an
inverse function. Norms then remove the radicals.
"""

from dataclasses import dataclass
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, I, PolynomialRing, cos, exp, gcd, log, matrix, prod, sin

from sage_radint.analysis.constants.algebraic import algebraic
from sage_radint.analysis.constants.identities import CIRCULAR, HYPERBOLIC, quotient
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.parts import distinct
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import (
    ZERO,
    Key,
    cancelled,
    factors,
    operation,
    rational,
    subexpressions,
    summands,
    without_constants,
)

LARGEST_MULTIPLE, LARGEST_DEGREE, MOST_CONJUGATES, MOST_WORK = 200, 1500, 64, 5000


@dataclass(frozen=True, eq=False)
class Indeterminate:
    """The half-angle tangent of ``argument`` if ``kind`` is ``"angle"``, its exponential if ``"exp"``, or itself."""

    kind: str
    argument: Expression


class Elimination:
    r"""
    The analytic expression ``g`` in a field of rational functions.

    ``generators`` tells which generators stand for functions of the variable, and for which. The rest are constants.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.singularities.elimination import Elimination
        sage: elimination = Elimination(sqrt(2)*cos(x) - 1, Oracle(x))
        sage: elimination.factors(), elimination.generators
        ([t2^2 - 2*t2 - 1, t2^2 + 2*t2 - 1], {t2: Indeterminate(kind='angle', argument=x)})
    """

    def __init__(self, g: Expression, oracle: Oracle) -> None:
        self.oracle, self.x = oracle, oracle.x
        parts = distinct(subexpressions(g))
        count = sum(operation(part) not in ("+", "*") and rational(part) is None for part in parts)
        self.ring = PolynomialRing(QQ, "t", 3 * count + 3, order="invlex")
        self.field, self._unused = self.ring.fraction_field(), list(self.ring.gens()[::-1])
        self.generators: dict[Any, Indeterminate] = {}
        self._relations: list[tuple[Any, Any]] = []
        self._known: dict[Any, Any] = {}
        self._indices: dict[Key, Any] = {}
        self._arguments: dict[str, list[Expression]] = {"angle": [], "exp": []}
        for part in parts:
            self._survey(part)
        self._spare = self._unused.pop()
        self._value = self._convert(g)

    def factors(self) -> list[Any]:
        """Return irreducible polynomials in the generators, one of which vanishes at each isolated zero of ``g``."""
        return [p for p in self.norm_factors() if any(v in self.generators for v in p.variables())]

    def expression(self, p: Any) -> Expression:
        """Return a polynomial in the constants and in the plain generators as an expression."""
        meanings = {t: key.expression for key, t in self._known.items() if isinstance(key, Key)}
        return SR(p(*(meanings.get(v, ZERO) for v in self.ring.gens())))

    def polynomials_in_variable(self) -> list[list[Expression]]:
        """Return the coefficients of each factor that is a polynomial in the variable itself."""
        found = []
        for p in self.factors():
            t, *others = (v for v in p.variables() if v in self.generators)
            if not others and self.generators[t].kind == "plain" and self.generators[t].argument.is_symbol():
                found.append([self.expression(p.coefficient({t: k})) for k in range(p.degree(t) + 1)])
        return found

    def norm_factors(self) -> list[Any]:
        """Return the irreducible factors of the norm of the numerator of ``g``."""
        top, bottom = self._value.numerator(), self._value.denominator()
        if prod(relation.degree(y) for y, relation in self._relations) > MOST_CONJUGATES:
            raise Undecided("The polynomial of a singular point is too large.")
        norm = self._eliminated(top)
        if not norm:
            # A conjugate of g is zero. The lowest coefficient of the characteristic polynomial leaves it out.
            norm = self._eliminated(top - self._spare * bottom)
            if not norm:
                raise Undecided("A conjugate of a denominator vanishes.")
            norm = self.ring(norm.polynomial(self._spare).coefficients()[0])
        if norm.is_constant():
            return []
        checkpoint(heavy=norm.number_of_terms() > 200)
        return [p for p, _ in norm.factor()]

    def _eliminated(self, p: Any) -> Any:
        """Return the norm of ``p``, one radical at a time. The relations are monic, so they reduce each result."""
        relations = [relation for _, relation in self._relations]
        p = p.reduce(relations) if relations else p
        for y, relation in reversed(self._relations):
            if p.degree(y) > 0:
                m = relation.degree(y)
                work = p.number_of_terms() * m**2
                if work > MOST_WORK or p.degree() * m > LARGEST_DEGREE:
                    raise Undecided("The polynomial of a singular point is too large.")
                checkpoint(heavy=work > MOST_WORK / 10)
                rows = [(p * y**i).reduce(relations) for i in range(m)]
                p = matrix([[row.coefficient({y: j}) for j in range(m)] for row in rows]).det().reduce(relations)
        return p

    def _survey(self, e: Expression) -> None:
        """Note the index of a radical, and the argument of a function that has a period."""
        if operation(e) == "^" and (exponent := rational(e.operands()[1])) is not None:
            key = Key(e.operands()[0])
            self._indices[key] = exponent.denominator().lcm(self._indices.get(key, 1))
        elif periodic := self._periodic(e):
            self._arguments[periodic[0]].append(periodic[1])

    def _periodic(self, e: Expression) -> tuple[str, Expression] | None:
        name, operands = operation(e), e.operands()
        if not e.has(self.x):
            return None
        if name == "^" and rational(operands[1]) is None:
            return "exp", operands[1] * log(operands[0])
        if name == "exp" and _is_imaginary(self._varying(operands[0])):
            return "angle", operands[0] / I
        if name == "exp" or name in HYPERBOLIC:
            return "exp", operands[0]
        return ("angle", operands[0]) if name in CIRCULAR else None

    def _varying(self, u: Expression) -> Expression:
        return without_constants(u.expand(), self.x)

    def _generator(self, key: Any) -> tuple[Any, bool]:
        """Return the generator for ``key``, and whether it is new."""
        if is_new := key not in self._known:
            if not self._unused:
                raise Undecided("An expression has too many generators.")
            self._known[key] = self._unused.pop()
        return self._known[key], is_new

    def _convert(self, e: Expression) -> Any:
        name, operands = operation(e), e.operands()
        if (number := rational(e)) is not None:
            return self.field(number)
        if name in ("+", "*"):
            return (sum if name == "+" else prod)(map(self._convert, operands))
        if name == "^" and (exponent := rational(operands[1])) is not None:
            return self._power(operands[0], exponent)
        if periodic := self._periodic(e):
            return self._function(name, *periodic)
        generator, is_new = self._generator(Key(e))
        if is_new and e.has(self.x):
            self.generators[generator] = Indeterminate("plain", e)
        elif is_new and (number := algebraic(e, self.oracle)) is not None:
            self._relations.append((generator, number.minpoly()(generator)))
        return self.field(generator)

    def _power(self, base: Expression, exponent: Any) -> Any:
        radicand = self._convert(base)
        if exponent.height() > LARGEST_DEGREE:
            raise Undecided("The polynomial of a singular point is too large.")
        if exponent in ZZ:
            return radicand ** ZZ(exponent)
        index = self._indices.get(Key(base), exponent.denominator())
        y, is_new = self._generator((Key(base), index))
        top, bottom = radicand.numerator(), radicand.denominator()
        if is_new:
            self._relations.append((y, y**index - top * bottom ** (index - 1)))
        whole, part = divmod(ZZ(exponent * index), index)
        return radicand**whole * (y / bottom) ** part

    def _function(self, name: str, kind: str, u: Expression) -> Any:
        ratios = [(v, rational(cancelled(self._varying(v) / self._varying(u)))) for v in self._arguments[kind]]
        related = [(v, ratio) for v, ratio in ratios if ratio] or [(u, QQ(1))]
        unit = gcd([ratio for _, ratio in related]) * related[0][1].sign()
        theta, n = related[0][0] * unit / related[0][1], ZZ(1 / unit)
        if abs(n) > LARGEST_MULTIPLE:
            raise Undecided("The polynomial of a singular point is too large.")
        t, _ = self._generator((kind, Key(theta)))
        self.generators.setdefault(t, Indeterminate(kind, theta))
        shift = (u - n * theta).expand()
        if shift.has(self.x):
            raise Undecided("Two arguments could not be compared.")
        if kind == "exp":
            w = self.field(t) ** n * self._convert(exp(shift))
            return quotient(name, (w + 1 / w) / 2, (w - 1 / w) / 2) if name in HYPERBOLIC else w
        c, s = self._convert(cos(shift)), self._convert(sin(shift))
        across, up = (1 - t * t) / (1 + t * t), n.sign() * 2 * t / (1 + t * t)
        for _ in range(abs(n)):
            c, s = c * across - s * up, s * across + c * up
        return quotient(name, c, s) if name in CIRCULAR else c + s * self._convert(SR(I))


def _is_imaginary(u: Expression) -> bool:
    """Return whether each term of ``u`` has an imaginary number as its coefficient."""
    numbers = [factors(term)[-1] for term in summands(u)]
    return all(number.is_numeric() and number.real_part().is_trivial_zero() for number in numbers)
