r"""
The sign of a rational function of real quantities, where some others are not negative.

Each quantity becomes a variable. All circular functions of the multiples of an angle `\theta` are rational in
`\tan(\theta/2)`, and the exponential and hyperbolic ones in `e^\theta`. Only the primes of odd exponent matter. A prime
in one variable is decided between the real roots, and one in several by its coefficients or by a given inequality.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import combinations, pairwise
from math import prod
from typing import Any, NamedTuple

from sage.all import QQ, Expression, binomial, pari

from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.letters import Letter, Letters, TooLarge, quantities
from sage_radint.expressions.terms import Key, as_power, coefficient, operation
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, in_pari

#: No proof is sought with more variables.
VARIABLES = 8
#: Points at which most changes of sign show, before any root is isolated.
_GLANCE = (0, 1000, -1000)


class _OddPart(NamedTuple):
    """A function up to a square: a ``sign`` times the product of the ``primes``."""

    sign: int
    primes: frozenset[Polynomial]

    def times(self, other: "_OddPart") -> "_OddPart":
        return _OddPart(self.sign * other.sign, self.primes ^ other.primes)


def weak_sign(
    e: Expression,
    nonnegative: Sequence[Expression],
    is_real: Callable[[Expression], bool],
    is_nonnegative: Callable[[Expression], bool],
) -> int | None:
    r"""
    Return 1 if `e \geq 0`, or -1 if `e \leq 0`, on the closure of the set where all of ``nonnegative`` are positive.

    Return ``None`` if neither is proved. The two functions tell what is known of a single quantity.

    EXAMPLES::

        sage: from sage_radint.expressions.polynomial_signs import weak_sign
        sage: known = (lambda quantity: True), (lambda quantity: False)
        sage: weak_sign(x^2 - 3*x, [x - 4], *known), weak_sign(x^2 - 3*x, [x - 2], *known)
        (1, None)
        sage: weak_sign(sin(x)*cos(x) - 1/2, [], *known)
        -1
    """
    own = _RealLetters(e)
    if len(own.generators) > VARIABLES:
        return None
    facts = [g for g in nonnegative if all(own.letter_of(quantity)[0] in own.generators for quantity in quantities(g))]
    letters, positive = _RealLetters(e, *facts) if facts else own, set()
    for letter, t in letters.generators.items():
        quantity = letter.exponent.expression if letter.kind else letters.meaning(letter)
        if not is_real(quantity):
            return None
        if letter.kind == "exp" or (not letter.kind and is_nonnegative(quantity)):
            positive.add(t)
    try:
        target, *given = (_odd_part(letters.bounded(letters.function(g)), positive) for g in (e, *facts))
    except (TooLarge, ZeroDivisionError):
        return None
    given += [_OddPart(1, frozenset({t})) for t in positive]
    mixed = [fact for fact in given if len(_variables(fact)) > 1]
    for count in range(min(len(mixed), 3) + 1):
        for chosen in combinations(mixed, count):
            sign = _sign_by_variables(reduce(_OddPart.times, chosen, target), given)
            if sign:
                return sign
    return None


class _RealLetters(Letters):
    """Letters in which the circular and hyperbolic functions are rational too, and so are the powers of a root."""

    DEGREE, TERMS = 48, 100

    def letter_of(self, quantity: Expression) -> tuple[Letter, Any]:
        name = operation(quantity)
        if name in ANGULAR:
            multiple, angle = coefficient(quantity.operands()[0])
            return Letter("exp" if ANGULAR[name].is_hyperbolic else "tan", exponent=Key(angle)), multiple
        base, exponent = as_power(quantity)
        if exponent.numerator() != 1:
            return Letter("", Key(base ** QQ((1, exponent.denominator())))), QQ(exponent.numerator())
        return super().letter_of(quantity)

    def of_quantity(self, quantity: Expression) -> Factored:
        power, angular = super().of_quantity(quantity), ANGULAR.get(operation(quantity))
        if angular is None:
            return power
        if angular.is_hyperbolic:
            cosine, sine = ((power + power**-1 * side) * QQ((1, 2)) for side in (1, -1))
        else:  # The real and imaginary parts of (1 + i t)^(2 n)/(1 + t^2)^n.
            t, n = self.as_power(quantity)
            terms = [binomial(2 * abs(n), k) * (-1) ** (k // 2) * t**k for k in range(2 * abs(n) + 1)]
            cosine, sine = (Factored(sum(terms[k::2]), {1 + t * t: -abs(n)}) for k in (0, 1))
            sine = sine if n > 0 else -sine
        return sine**angular.sine * cosine**angular.cosine


def _odd_part(r: Factored, positive: set[Polynomial]) -> _OddPart:
    """Return ``r`` up to a square, and up to primes whose terms are all positive."""
    r = r.factored()
    free = [k for k, t in enumerate(r.cofactor.parent().gens()) if t not in positive]

    def is_positive(p: Polynomial) -> bool:
        return all(c > 0 and not any(e[k] % 2 for k in free) for e, c in p.iterator_exp_coeff(False))

    sign = -1 if r and r.cofactor.lc() < 0 else 1
    return _OddPart(sign, frozenset(p for p, e in r.powers.items() if e % 2 and not is_positive(p)))


def _variables(part: _OddPart) -> set[Polynomial]:
    return {t for p in part.primes for t in p.variables()}


def _sign_by_variables(part: _OddPart, given: list[_OddPart]) -> int | None:
    """Return the sign of a product of polynomials in one variable each, by the inequalities in one variable."""
    if any(p.nvariables() > 1 for p in part.primes):
        return None
    sign = part.sign
    for t in _variables(part):
        own = _in_pari(_OddPart(1, frozenset(p for p in part.primes if p.degree(t) > 0)))
        facts = [_in_pari(fact) for fact in given if _variables(fact) == {t}]
        if {-1, 1} <= _signs_at(_GLANCE, own, facts):
            return None
        found = _signs_at(_between_roots(prod(facts, start=own)), own, facts)
        if len(found) != 1:
            return None
        sign *= found.pop()
    return sign


def _signs_at(points: Sequence[Any], f: Any, facts: list[Any]) -> set[int]:
    return {int(f(point).sign()) for point in points if all(fact(point) > 0 for fact in facts)}


def _in_pari(part: _OddPart) -> Any:
    """Return a product of primes in one variable as a polynomial of PARI, which isolates roots fastest."""
    return prod(map(in_pari, part.primes), start=pari(part.sign).Pol())


def _between_roots(f: Any) -> list[Any]:
    """Return a rational in each interval between the real roots of ``f``, or none if they crowd."""
    f = f / f.gcd(f.deriv())
    roots = [_as_rational(root) for root in f.polrootsreal(precision=128)]
    if not roots:
        return [0]
    margin = 1 + abs(roots[0]) + abs(roots[-1])
    points = [roots[0] - margin, *((low + high) / 2 for low, high in pairwise(roots)), roots[-1] + margin]
    return points if all(low * high < 0 for low, high in pairwise(map(f, points))) else []


def _as_rational(number: Any) -> Any:
    """Return the exact value of a real number of PARI. Its ``bestappr`` has none for a large one."""
    return pari(number.sage().exact_rational()) if number.type() == "t_REAL" else number
