r"""
The sign of a rational function of real quantities, where some others are not negative.

Each quantity becomes a variable. All circular functions of the multiples of an angle `\theta` are rational in
`\tan(\theta/2)`, and the exponential and hyperbolic ones in `e^\theta`. Only the primes of odd exponent matter. A prime
in one variable is decided between the real roots, and one in several by its coefficients or by a given inequality.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise
from math import prod
from typing import Any, NamedTuple

from sage.all import QQ, Expression, PolynomialRing, binomial, pari

from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.terms import Key, as_power, coefficient, operation, rational
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, rational_gcd

#: No proof is sought with more variables, a higher degree or more terms.
VARIABLES, DEGREE, TERMS = 8, 48, 100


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
    own = {_variable_of(quantity)[0] for quantity in _quantities(e)}
    facts = [g for g in nonnegative if all(_variable_of(quantity)[0] in own for quantity in _quantities(g))]
    variables = _Variables([e, *facts])
    if len(own) > VARIABLES or not all(is_real(key.expression) for _, key in own):
        return None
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


def _quantities(e: Expression) -> Iterator[Expression]:
    """Yield the largest parts of ``e`` of which it is a rational function."""
    base, exponent = as_power(e)
    if operation(e) in ("+", "*"):
        for operand in e.operands():
            yield from _quantities(operand)
    elif base is not e and exponent.denominator() == 1:
        yield from _quantities(base)
    elif rational(e) is None:
        yield e


def _variable_of(quantity: Expression) -> tuple[tuple[str, Key], Any]:
    """Return the kind and the expression that name the variable of a quantity, and its multiple or its exponent."""
    name = operation(quantity)
    if name == "exp" or name in ANGULAR:
        multiple, angle = coefficient(quantity.operands()[0])
        return ("exponential" if name == "exp" or ANGULAR[name].is_hyperbolic else "circular", Key(angle)), multiple
    base, exponent = as_power(quantity)
    return ("", Key(base ** QQ((1, exponent.denominator())))), exponent.numerator()


@lru_cache(maxsize=1)
def _ring() -> Any:
    return PolynomialRing(QQ, VARIABLES, "t", order="lex")


class _Variables:
    """The variables in which some ``expressions`` are rational functions."""

    def __init__(self, expressions: Sequence[Expression]) -> None:
        self.multiples: dict[tuple[str, Key], list[Any]] = {}
        for name, multiple in (_variable_of(quantity) for e in expressions for quantity in _quantities(e)):
            self.multiples.setdefault(name, []).append(multiple)
        self.letters = dict(zip(self.multiples, _ring().gens(), strict=False))

    def function(self, e: Expression) -> Factored:
        """Return ``e`` as a rational function."""
        name, (base, exponent) = operation(e), as_power(e)
        if name == "+":
            return Factored.sum([_bounded(self.function(term)) for term in e.operands()])
        if name == "*":
            return prod(map(self.function, e.operands()), start=Factored(_ring().one()))
        if base is not e and exponent.denominator() == 1:
            return _bounded(_bounded(self.function(base)) ** int(exponent))
        number = rational(e)
        return self._quantity(e) if number is None else Factored(_ring()(number))

    def _quantity(self, e: Expression) -> Factored:
        name, multiple = _variable_of(e)
        t, kind = self.letters[name], name[0]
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
        own = _OddPart(1, frozenset(p for p in part.primes if p.degree(t) > 0))
        facts = [fact for fact in given if _variables(fact) == {t}]
        primes = {p: p.univariate_polynomial() for each in (own, *facts) for p in each.primes}
        found = set()
        for point in _between_roots(prod(primes.values())):
            value, *others = (each.sign * prod(primes[p](point).sign() for p in each.primes) for each in (own, *facts))
            if all(other > 0 for other in others):
                found.add(int(value))
        if len(found) != 1:
            return None
        sign *= found.pop()
    return sign


def _between_roots(f: Any) -> list[Any]:
    """Return a rational in each interval between the real roots of the squarefree ``f``, or none if they crowd."""
    roots = [root.sage().exact_rational() for root in pari(f).polrootsreal(precision=128)]
    if not roots:
        return [QQ(0)]
    margin = 1 + max(map(abs, roots))
    points = [roots[0] - margin, *((low + high) / 2 for low, high in pairwise(roots)), roots[-1] + margin]
    return points if all(low * high < 0 for low, high in pairwise(map(f, points))) else []
