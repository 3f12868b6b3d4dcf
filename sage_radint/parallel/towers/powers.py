r"""
A radical or symbolic power of a primitive `\tau`, times a Laurent polynomial in it.

Let `f = \sum f_k \tau^{s + k} D\tau`, where `s` is no integer and no derivative with respect to `\tau` of the `f_k`
involves `\tau`. Logarithms add nothing to the multiples of `\tau^s`, and an integral has no pole but `\tau = 0`. So it
is `\sum v_k \tau^{s + k + 1}` with `(s + k + 1) v_k = f_k - v_{k-1}'`, and it ends only if the last `v_k` is constant.
The variable `x` is a primitive too: that settles `\sqrt x \sin x`.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from sage_radint.control.clock import checkpoint
from sage_radint.fields.constants import as_integer
from sage_radint.fields.element import Element
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import digits, reduce
from sage_radint.fields.polynomials import Polynomial, leading_coefficient
from sage_radint.fields.support import generators_of
from sage_radint.fields.tower import Kind
from sage_radint.fields.valuations import integral_terms, poles
from sage_radint.parallel.towers.galois import derivation, derivation_radicals, galois_class, vanishes_nowhere


@dataclass(frozen=True, eq=False)
class VaryingCoefficient:
    r"""
    The fact that `f - Dv` is `\rho\,\tau^\sigma D\tau`, where `\rho` is free of `\tau` and not constant.

    Here `\tau` is ``prime``, which is linear in the generator with the index ``generator``, and `\sigma` is
    ``exponent``. The generators that are symbolic powers of `\tau` have their exponents in ``weights``, by index.

    EXAMPLES:

    With `t = \log x`, this is the integral of `\sqrt t`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.powers import integrate_power
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: proof = integrate_power(T.adjoin_radical(t, 2)); print(proof)
        Take the function y, and let T = t.
        It is R*T^(1/2)*D(T), where R is free of T and not constant.
        Logarithms add nothing to such powers of T, so an elementary integral would be a finite sum of them.
        Its lowest term would be a constant times R*T^(3/2), and each term that varies forces one more.
        sage: proof.check()
        True
    """

    f: Element
    generator: int
    prime: Polynomial
    weights: dict[int, Factored]
    v: Element
    exponent: Factored

    reason = "What remains has a power whose exponent is not an integer, and integration by parts never ends."

    def __str__(self) -> str:
        reduced = f"After the derivative of {self.v} is taken out, it" if self.v else "It"
        following = self.exponent + Factored(self.prime.parent().one())
        return (
            f"Take the function {self.f}, and let T = {self.prime}.\n"
            f"{reduced} is R*T^({self.exponent})*D(T), where R is free of T and not constant.\n"
            "Logarithms add nothing to such powers of T, so an elementary integral would be a finite sum of them.\n"
            f"Its lowest term would be a constant times R*T^({following}), "
            "and each term that varies forces one more."
        )

    def check(self) -> bool:
        r"""Return whether the argument holds, by the derivation `\tau\,\partial/\partial\tau` and with no expansion."""
        tower, i = self.f.tower, self.generator
        tau, generators = tower(self.prime), generators_of(self.f)
        if i not in generators or any(j not in generators for g in (tau, self.v) for j in generators_of(g)):
            return False
        if derivation_radicals(self.f) is None or derivation_radicals(self.v) is None:
            return False
        lead = derivation(tower, {i: tower(1)})(tau)
        constants = [lead, tower(self.exponent), *map(tower, self.weights.values())]
        if not lead or i in self.weights or not all(map(tower.is_constant, constants)):
            return False
        if as_integer(self.exponent) is not None:
            return False
        powers = {j: tower.generator(j) * weight for j, weight in self.weights.items()}
        euler = derivation(tower, {i: tau / lead} | powers)
        slope = tower.derivative(tau)
        if not slope or euler(tau) != tau:
            return False
        rest = ((self.f - tower.derivative(self.v)) / slope).cancelled()
        for j, derivative in _derivatives(rest, i, self.prime).items():
            weight = self.weights.get(j, 0)
            if euler(derivative) != (derivative - tower.generator(j) / tau) * weight:
                return False
        excess = tower.derivative(rest) * tau / slope - rest * self.exponent
        return euler(rest) == rest * self.exponent and vanishes_nowhere(excess)


def integrate_power(f: Element) -> Element | VaryingCoefficient | None:
    r"""
    Return the integral of ``f`` or the proof that it is not elementary, or ``None`` if ``f`` is not of this kind.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.parallel.towers.powers import integrate_power
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: y = T.adjoin_radical(t, 2)
        sage: integrate_power(y + 1/(2*y)), integrate_power(y/(t + 1))
        (x*y, None)
    """
    if derivation_radicals(f) is None:
        return None
    for i, prime in _bases(f):
        coefficient = (f / f.tower.derivative(f.tower(prime))).cancelled()
        weights = _weights(coefficient, i, prime)
        if weights is not None and (expansion := _expansion(coefficient, i, prime, weights)):
            return _recurrence(f, i, prime, weights, *expansion)
    return None


def _recurrence(
    f: Element, i: int, prime: Polynomial, weights: dict[int, Factored], s: Factored, terms: dict[int, Element]
) -> Element | VaryingCoefficient | None:
    tower = f.tower
    tau, one = tower(Factored(prime).factored()), Factored(prime.parent().one())
    slope = tower.derivative(tau)
    v = last = carried = tower(0)
    for k in range(min(terms), max(terms) + 1):
        checkpoint()
        v += last
        term = terms.get(k, tower(0)) - carried
        last = (term * tau / (s + one * (k + 1))).cancelled()
        carried = (tower.derivative(last) / slope - term).cancelled()
    if not carried:
        return v + last
    return VaryingCoefficient(f, i, prime, weights, v, s + one * max(terms)) if vanishes_nowhere(carried) else None


def _bases(f: Element) -> Iterator[tuple[int, Polynomial]]:
    """Yield the primes under a radical or a symbolic power, each with a generator in which it is linear."""
    tower, generators = f.tower, generators_of(f)
    primes = sorted({p for monomial in f.terms for p, _ in galois_class(tower, monomial)})
    primes += [p for j in generators if tower.kind(j) is Kind.EXPONENTIAL for p in poles(tower.rate(j))]
    for i in reversed(generators):
        t = tower.space.generators[i]
        for p in dict.fromkeys(primes):
            if p.degree(t) == 1 and tower.space.is_constant(leading_coefficient(p, t)) and tower.derivative(tower(p)):
                yield i, p


def _derivatives(coefficient: Element, i: int, prime: Polynomial) -> dict[int, Element]:
    """Return the derivatives with respect to ``prime`` of the other generators that it and ``coefficient`` need."""
    tower = coefficient.tower
    slope = tower.derivative(tower(prime))
    found: dict[int, Element] = {}
    pending = [coefficient, tower(prime)]
    while pending:
        element = pending.pop()
        for j, t in enumerate(tower.space.generators):
            if j != i and j not in found and element.involves(t):
                found[j] = (tower.derivatives[j] / slope).cancelled()
                pending.append(found[j])
    return found


def _weights(coefficient: Element, i: int, prime: Polynomial) -> dict[int, Factored] | None:
    """Return the exponents of the symbolic powers of ``prime``, or ``None`` if other generators depend on it."""
    tower = coefficient.tower
    variables, tau = tower.space.generators, Factored(prime).factored()
    weights, rates = {}, []
    for j, derivative in _derivatives(coefficient, i, prime).items():
        if derivative.involves(variables[i]):
            derivative = (derivative / tower.generator(j)).cancelled()
            r = derivative.terms.get(())
            if r is None or r.powers.get(prime) != -1:
                return None
            weights[j] = reduce((r * tau).cancelled(), prime, variables[i])
            derivative = (derivative - weights[j] / tau).cancelled()
        rates.append(derivative)
    if any(rate.involves(variables[j]) for rate in rates for j in (i, *weights)):
        return None
    is_apart = not any(prime.degree(variables[j]) for j in weights)
    return weights if is_apart and all(tower.is_constant(tower(weight)) for weight in weights.values()) else None


def _expansion(
    coefficient: Element, i: int, prime: Polynomial, weights: dict[int, Factored]
) -> tuple[Factored, dict[int, Element]] | None:
    r"""Return `s`, and the summands of ``coefficient`` that are multiples of `\tau^{s + k}`, by `k`."""
    tower = coefficient.tower
    variables, one = tower.space.generators, Factored(prime.parent().one())
    t, tau = variables[i], Factored(prime).factored()
    exponents = []
    terms: dict[int, Element] = {}
    for unit, r in integral_terms(coefficient):
        ramified = dict(galois_class(tower, *unit.terms))
        s, low = one * ramified.pop(prime, 0), r.valuation(prime)
        factor = tau**low
        for j, weight in weights.items():
            count = r.valuation(variables[j])
            s, factor = s + weight * count, factor * Factored(variables[j]) ** count
        r = (r / factor).cancelled()
        if any(p.degree(variables[j]) > 0 for p in (*ramified, r.denominator()) for j in (i, *weights)):
            return None
        if any(r.involves(variables[j]) for j in weights):
            return None
        exponents.append(s)
        for k, digit in enumerate(digits(r, prime, t)):
            terms[low + k] = terms.get(low + k, tower(0)) + unit * (digit * factor * tau**k)
    s = exponents[0]
    return (s, terms) if all(other == s for other in exponents) and as_integer(s) is None else None
