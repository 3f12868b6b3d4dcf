r"""
The sign of a rational function of real quantities, where some others are not negative.

Each quantity becomes a variable. All circular functions of the multiples of an angle `\theta` are rational in
`\tan(\theta/2)`, and the exponential and hyperbolic ones in `e^\theta`. Only the primes of odd exponent matter. A prime
in one variable is decided between the real roots, and one in several by its coefficients or by a given inequality.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations, pairwise
from math import prod
from operator import mul
from typing import Any, NamedTuple

from sage.all import QQ, Expression, PolynomialRing, binomial, pari

from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.terms import Key, as_power, coefficient, operation, rational
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, in_pari, rational_gcd

#: No proof is sought with more variables, a higher degree or more terms.
VARIABLES, DEGREE, TERMS = 8, 48, 100
#: Points at which most changes of sign show, before any root is isolated.
_GLANCE = (0, 1000, -1000)


class _OddPart(NamedTuple):
    """A function up to a square: a ``sign`` times the product of the ``primes``."""

    sign: int
    primes: frozenset[Polynomial]

    def times(self, other: "_OddPart") -> "_OddPart":
        return _OddPart(self.sign * other.sign, self.primes ^ other.primes)


class _TooLarge(Exception):
    """The polynomials would be slow to expand or to factor."""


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
    variables = _Variables(e)
    if len(variables.multiples) > VARIABLES or not all(is_real(key.expression) for _, key in variables.letters):
        return None
    facts = [g for g in nonnegative if variables.admits(g)]
    positive = {
        t
        for (kind, key), t in variables.letters.items()
        if kind == "exponential" or (not kind and is_nonnegative(key.expression))
    }
    try:
        target, *given = (_odd_part(variables.function(g), positive) for g in (e, *facts))
    except (_TooLarge, ZeroDivisionError):
        return None
    given += [_OddPart(1, frozenset({t})) for t in positive]
    mixed = [fact for fact in given if len(_variables(fact)) > 1]
    for count in range(min(len(mixed), 3) + 1):
        for chosen in combinations(mixed, count):
            product = target
            for fact in chosen:
                product = product.times(fact)
            if sign := _sign_by_variables(product, given):
                return sign
    return None


def quantities(e: Expression) -> Iterator[Expression]:
    r"""
    Yield the largest parts of ``e`` of which it is a rational function.

    EXAMPLES::

        sage: from sage_radint.expressions.polynomial_signs import quantities
        sage: list(quantities(2*sin(x)^2 + 1))
        [sin(x)]
    """
    name = operation(e)
    if name in ("+", "*"):
        for operand in e.operands():
            yield from quantities(operand)
    elif name == "^" and (power := as_power(e))[0] is not e and power[1].denominator() == 1:
        yield from quantities(power[0])
    elif name or rational(e) is None:
        yield e


def _variable_of(quantity: Expression) -> tuple[tuple[str, Key], Any]:
    """Return the kind and the expression that name the variable of a quantity, and its multiple or its exponent."""
    name = operation(quantity)
    if name == "exp" or name in ANGULAR:
        multiple, angle = coefficient(quantity.operands()[0])
        return ("exponential" if name == "exp" or ANGULAR[name].is_hyperbolic else "circular", Key(angle)), multiple
    base, exponent = as_power(quantity)
    root = quantity if exponent.numerator() == 1 else base ** QQ((1, exponent.denominator()))
    return ("", Key(root)), exponent.numerator()


@lru_cache(maxsize=1)
def _ring() -> Any:
    return PolynomialRing(QQ, VARIABLES, "t", order="lex")


class _Variables:
    """The variables in which the expression ``e`` is a rational function."""

    def __init__(self, e: Expression) -> None:
        self.multiples: dict[tuple[str, Key], list[Any]] = {}
        for name, multiple in map(_variable_of, quantities(e)):
            self.multiples.setdefault(name, []).append(multiple)
        self.letters = dict(zip(self.multiples, _ring().gens(), strict=False))

    def admits(self, e: Expression) -> bool:
        """Return whether ``e`` needs no other variable, and if so make the angles fine enough for it."""
        found = [_variable_of(quantity) for quantity in quantities(e)]
        if not all(name in self.multiples for name, _ in found):
            return False
        for name, multiple in found:
            self.multiples[name].append(multiple)
        return True

    def function(self, e: Expression) -> Factored:
        """Return ``e`` as a rational function."""
        name = operation(e)
        if name == "+":
            return Factored.sum([_bounded(self.function(term)) for term in e.operands()])
        if name == "*":
            return reduce(mul, map(self.function, e.operands()))
        if (number := rational(e)) is not None:
            return Factored(_ring().one() * number)
        base, exponent = as_power(e)
        if base is e or exponent.denominator() > 1:
            return self._quantity(e)
        inner = _bounded(self.function(base))
        if not inner.powers and inner.cofactor.number_of_terms() == 1 and 0 < exponent <= DEGREE:
            return Factored(inner.cofactor ** exponent.numerator())
        return _bounded(inner ** int(exponent))

    def _quantity(self, e: Expression) -> Factored:
        name, multiple = _variable_of(e)
        t, kind = self.letters[name], name[0]
        if not kind and multiple == 1:
            return Factored(t)
        n = int(multiple / rational_gcd(self.multiples[name]) if kind else multiple)
        power = _bounded(Factored(_ring().one(), {t: n}))
        if not kind or operation(e) == "exp":
            return power
        if kind == "exponential":
            cosine, sine = ((power + power**-1 * side) * QQ((1, 2)) for side in (1, -1))
        else:  # The real and imaginary parts of (1 + i t)^(2 n)/(1 + t^2)^n.
            terms = [binomial(2 * abs(n), k) * (-1) ** (k // 2) * t**k for k in range(2 * abs(n) + 1)]
            cosine, sine = (Factored(sum(terms[k::2]), {1 + t * t: -abs(n)}) for k in (0, 1))
            sine = sine if n > 0 else -sine
        angular = ANGULAR[operation(e)]
        return sine**angular.sine * cosine**angular.cosine


def _bounded(r: Factored) -> Factored:
    """Return ``r``, unless it would be slow to expand."""
    if not r.powers and r.cofactor.total_degree() <= DEGREE and r.cofactor.number_of_terms() <= TERMS:
        return r
    sums = [(r.cofactor, 1), *r.powers.items()]
    degree = sum(p.total_degree() * abs(e) for p, e in sums)
    if degree > DEGREE or prod(p.number_of_terms() ** abs(e) for p, e in sums if p.nvariables() > 1) > TERMS:
        raise _TooLarge
    return r


def _odd_part(r: Factored, positive: set[Polynomial]) -> _OddPart:
    """Return ``r`` up to a square, and up to primes whose terms are all positive."""
    r = _bounded(r).factored()
    free = [k for k, t in enumerate(_ring().gens()) if t not in positive]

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
    return in_pari(prod(part.primes, start=_ring().one())) * part.sign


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
