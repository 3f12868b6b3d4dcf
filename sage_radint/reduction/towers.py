r"""
The integral over a tower, summand by summand, with proved bounds, where the ansatz has no solution.

An element is split into independent summands for as long as that can be done. Each is then algebraic, a Fourier mode, a
hyperexponential term or a polynomial in primitives; or else Hermite's reduction, a power or a residue may settle it.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from sage_radint.control.clock import checkpoint
from sage_radint.fields.element import Element, Monomial
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import partial_fractions
from sage_radint.fields.support import generators_of, is_in_one_generator
from sage_radint.fields.tower import Kind
from sage_radint.fields.univariate import pole_orders
from sage_radint.fields.valuations import degree, integral_element, integral_terms, poles, valuation
from sage_radint.parallel.bounds import pole_bounds
from sage_radint.parallel.residues import varying_residue
from sage_radint.parallel.system import Block, powers_of, solve_blocks
from sage_radint.parallel.towers.curves import is_on_curve
from sage_radint.parallel.towers.exponentials import (
    NoExponentialSolution,
    curve_monomials,
    has_harmless_residues,
    modes,
)
from sage_radint.parallel.towers.galois import (
    DEPENDENT,
    are_of_distinct_classes,
    derivation_radicals,
    galois_class,
    other_generators,
)
from sage_radint.parallel.towers.hermite import hermite_reduction, normal_poles
from sage_radint.parallel.towers.powers import integrate_power
from sage_radint.parallel.towers.primitives import LeadingTerms, PolynomialInPrimitives
from sage_radint.parallel.towers.summands import ANGLES, Splitting, homogeneous_parts, splitting
from sage_radint.reduction.by_parts import by_parts, exact_part
from sage_radint.reduction.hyperexponential import integrate_hyperexponential
from sage_radint.reduction.integral import SEVERAL, Context, Integral, Witness
from sage_radint.reduction.one_generator import integrate_algebraic, integrate_in_one_generator, is_algebraic_in
from sage_radint.reduction.witnesses import IndependentSummand

Guess: TypeAlias = Callable[[Element], Integral]
"""The integral of a summand that no method here settles, or the failure to find it."""

Used: TypeAlias = tuple[int | None, ...]
"""
The generators of which a summand is the bounded part. None of them splits it again, since that need not end:
the bounded part of `s/(s - t)` in `s` is `t/(s - t)`, and that of `t/(s - t)` in `t` is `s/(s - t)`.
"""


def integrate_exponentials(f: Element) -> Integral | None:
    r"""
    Return the integral of ``f``, or its reduction and a proof, or ``None`` if ``f`` is not of this kind.

    The radicals of the derivation must be independent. Exponentials of rational functions alone are left to
    :mod:`~sage_radint.reduction.hyperexponential`.

    EXAMPLES:

    With `s = \sin x` and `y = \cos x`::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.towers import integrate_exponentials
        sage: T = Tower(Space.over(QQ, ["x", "s"], [])); x, s = map(T.generator, (0, 1))
        sage: T.derivatives[:] = T(1), T.adjoin_radical(1 - s^2, 2)
        sage: part, = integrate_exponentials(s/x^2).parts; part.primitive.element, part.remainder
        ((-s)/x, 1/x*y)
    """
    tower = f.tower
    for i in generators_of(f):
        if not tower.derivatives[i]:
            continue
        coefficient = (f / tower.derivatives[i]).cancelled()
        arguments = _arguments(coefficient, i)
        if not arguments:
            continue
        if all(u.rational() is not None and tower.kind(j) is Kind.EXPONENTIAL for j, u in arguments.items()):
            continue
        monomials, factors = curve_monomials(coefficient, arguments), modes(coefficient, list(arguments))
        bounds = pole_bounds([coefficient], i, monomials)
        blocks = [
            Block(each.factor * mode, powers_of(tower.space, i, each.degree), differentiated=True)
            for each in bounds
            for mode in factors
        ]
        solution = solve_blocks(f, blocks)
        if solution is not None:
            return Integral.reduced(f, _total(blocks, solution), tower(0))
        remainders = _reduced(coefficient, i, arguments, monomials)
        free = [Block(r * mode, powers_of(tower.space, i, 0)) for r in remainders for mode in factors]
        solution = solve_blocks(f, blocks + free, in_order=True)
        v = tower(0) if solution is None else _total(blocks, solution[: len(blocks)])
        rest = (f - tower.derivative(v)).cancelled()
        if not are_of_distinct_classes(tower, monomials):
            return Integral.reduced(f, v, rest, failure=DEPENDENT)
        left = (rest / tower.derivatives[i]).cancelled()
        proof = NoExponentialSolution(rest, i, arguments, pole_bounds([left], i, curve_monomials(left, arguments)))
        return Integral.reduced(f, v, rest, proof)
    return None


def _total(blocks: list[Block], solution: list[Factored]) -> Element:
    return Element.sum([block.factor * b for block, b in zip(blocks, solution, strict=True)]).cancelled()


def _arguments(coefficient: Element, i: int) -> dict[int, Element] | None:
    """Return the algebraic parts of the other generators' arguments, if ``coefficient`` is a mode over this curve."""
    tower = coefficient.tower
    slope = tower.derivatives[i]
    others = other_generators(coefficient, i)
    if any(tower.kind(j) not in (Kind.EXPONENTIAL, *ANGLES) for j in others):
        return None
    arguments, residual = {}, {}
    for j in others:
        rate = (tower.rate(j) / slope).cancelled()
        parts = homogeneous_parts(coefficient, j) if is_on_curve(rate, i) else None
        if not parts or len(parts) > 1 or 0 in parts:
            return None
        arguments[j], residual[j] = exact_part(rate, i)
    return arguments if has_harmless_residues(tower, residual, i) else None


def _reduced(coefficient: Element, i: int, arguments: dict[int, Element], monomials: list[Monomial]) -> list[Element]:
    """Return the differentials on the curve that a remainder is made of: no pole deeper than it must be."""
    tower = coefficient.tower
    g, slope = tower.space.generators[i], tower.derivatives[i]
    primes = [p for _, r in integral_terms(coefficient) for p in pole_orders(r, g)]
    primes += [p for monomial in monomials for p, _ in galois_class(tower, monomial)]
    orders = {p: -1 for p in primes if p.degree(g) > 0}
    rates = [(tower.rate(j) / slope).cancelled() for j in arguments]
    for rate in rates:
        for p in poles(rate):
            orders[p] = min(orders.get(p, 0), int(valuation(rate, p).floor()))
    top = max(degree(element, g) for element in (coefficient, *rates))
    denominator = Factored(tower.space.ring.one(), {p: e for p, e in orders.items() if e < 0 and p.degree(g) > 0})
    found = []
    for monomial in monomials:
        lowest = integral_element(tower, monomial)[0] * denominator
        found += [lowest * tower.generator(i) ** k for k in range(int((top - degree(lowest, g)).floor()) + 1)]
    return [r * slope for r in sorted(found, key=lambda r: degree(r, g))]


def integrate_summands(f: Element, context: Context, guess: Guess, used: Used = ()) -> Integral | None:
    r"""
    Return as much of the integral of the nonzero ``f`` as proved bounds give, or ``None`` if they give nothing.

    A witness in it takes the generators to be independent and elementary, whatever ``context`` says.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Space, Tower
        sage: from sage_radint.reduction.towers import Context, Integral, integrate_summands
        sage: T = Tower(Space.over(QQ, ["x", "t"], [])); x, t = map(T.generator, (0, 1)); T.derivatives[:] = T(1), 1/x
        sage: integral = integrate_summands(t + 1/(t^2 + x), Context(), lambda f: Integral.failed(f, "No guess."))
        sage: integral.parts[0].primitive.element, integral.witness.term
        (x*t - x, 1/(x + t^2))
    """
    checkpoint()
    context = replace(context, independent=True)
    if derivation_radicals(f) is None:
        return integrate_hyperexponential(f, context)
    if (parts := splitting(f, used)) is None:
        return _summand(f, context, guess)
    integrals = {}
    for key, summand in parts.summands.items():
        is_bounded = key == 0 or parts.generator is None
        integrals[key] = _part(summand, context, guess, (*used, parts.generator) if is_bounded else ())
    integral = _sum(parts, integrals)
    return integral if integral.is_decided else integrate_hyperexponential(f, context) or integral


def _part(f: Element, context: Context, guess: Guess, used: Used = ()) -> Integral:
    """Return the integral of something smaller than the whole integrand, on which the guess has not been tried."""
    if not f:
        return Integral(())
    return integrate_in_one_generator(f, context) or integrate_summands(f, context, guess, used) or guess(f)


def _summand(f: Element, context: Context, guess: Guess) -> Integral | None:
    integral = integrate_exponentials(f) or _polynomial(f, context, guess) or integrate_hyperexponential(f, context)
    if integral:
        return integral
    tower = f.tower
    top = tower.space.generators[max(generators_of(f), default=0)]
    v, rest = tower(0), f
    for p, delta in normal_poles(f).items():
        if rest and p.degree(top) > 0:
            term, rest = hermite_reduction(rest, p, delta)
            v += term
    if v:
        return Integral.reduced(f - rest, v, tower(0)) + _part(rest, context, guess)
    found = integrate_power(f) or varying_residue(f)
    if isinstance(found, Element):
        return Integral.reduced(f, found, tower(0))
    return Integral.reduced(f, tower(0), f, found) if found else _without_residues(f, context, guess)


def _without_residues(f: Element, context: Context, guess: Guess) -> Integral | None:
    """Take out a partial fraction in the last generator that is an elementary integrand in that generator alone."""
    tower, i = f.tower, max(generators_of(f), default=0)
    t, slope = tower.space.generators[i], tower.derivatives[i]
    for p in normal_poles(f):
        if not is_in_one_generator(tower, p, i):
            continue
        terms = [(unit, r) for unit, r in integral_terms((f / slope).cancelled()) if r.powers.get(p, 0) < 0]
        fractions = [
            unit * r for unit, whole in terms for r in partial_fractions(whole, [Factored(p).factored()], t)[1]
        ]
        polar = (Element.sum([tower(0), *fractions]) * slope).cancelled()
        if polar and is_algebraic_in(polar, i):
            logarithms, rest = integrate_algebraic(polar, i, context), (f - polar).cancelled()
            if logarithms.is_elementary and len(normal_poles(rest) if rest else ()) < len(normal_poles(f)):
                return logarithms + _part(rest, context, guess)
    return None


def _polynomial(f: Element, context: Context, guess: Guess) -> Integral | None:
    polynomial = PolynomialInPrimitives.of(f)
    if polynomial is None or (reduction := by_parts(polynomial)) is None:
        return None
    v, left = reduction
    rest = left.element()
    if left.degree < 1:
        return Integral.reduced(f - rest, v, f.tower(0)) + _part(rest, context, guess)
    return Integral.reduced(f, v, rest, LeadingTerms.of(rest, left.base), DEPENDENT)


def _sum(parts: Splitting, integrals: dict[Any, Integral]) -> Integral:
    """Return the sum of the integrals of independent summands, which is not elementary if one of them is not."""
    tower = parts.f.tower
    left = {key: integral for key, integral in integrals.items() if not integral.is_elementary}
    if len(left) < 2:
        return sum(integrals.values(), Integral(()))
    for key, integral in left.items():  # A proof is about one remainder, so all of that must stay in one tower.
        if any(part.remainder and part.remainder.tower is not tower for part in integral.parts):
            left[key] = Integral.failed(parts.summands[key], SEVERAL)
    total = sum((integrals | left).values(), Integral(()))
    remainders = {key: next(p.remainder for p in integral.parts if p.remainder) for key, integral in left.items()}
    reduced = Splitting(Element.sum(list(remainders.values())), parts.generator, remainders)
    for key, integral in left.items():
        if (witness := integral.witness) and reduced.check():
            whole = Witness(witness.term, IndependentSummand(reduced, key, witness), witness.y)
            return Integral(total.parts, whole)
    return total
