r"""
Orders of growth as `w \to +\infty`.

A monomial is a product of real powers of scales. A scale is an iterated logarithm of `w`, given by its depth (0 for
`w` itself), or the exponential of a large monomial, given by that monomial. Imaginary powers of scales make up the
phase of a monomial, which oscillates and does not affect its size.
"""

from dataclasses import dataclass
from functools import cmp_to_key, reduce
from typing import Any

from sage.all import QQ, SR, Expression, I, cos, sin

from sage_radint.analysis.constants.identities import by_parity
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.control.errors import Undecided
from sage_radint.expressions.terms import Key, rational, total

Powers = frozenset[tuple[Any, Any]]
"""Pairs of a scale and its exponent, which is a rational or the :class:`~.terms.Key` of another real constant."""


@dataclass(frozen=True)
class Monomial:
    r"""
    The product of the powers in ``growth``, and of the powers in ``phase`` with their exponents multiplied by `i`.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.monomials import UNIT, W
        sage: W^2 * W^-2 == UNIT
        True
    """

    growth: Powers = frozenset()
    phase: Powers = frozenset()

    def __mul__(self, other: "Monomial") -> "Monomial":
        return Monomial(_sum(self.growth, other.growth), _sum(self.phase, other.phase))

    def __pow__(self, exponent: Any) -> "Monomial":
        return Monomial(_scaled(self.growth, exponent), _scaled(self.phase, exponent))

    def fastest_phase(self, oracle: Oracle) -> tuple["Monomial", Expression] | None:
        """Return the leading monomial of the phase and its frequency, if there is a phase."""
        fastest = None
        for scale, frequency in self.phase:
            if fastest is None or compare(_logarithm(scale), fastest[0], oracle) > 0:
                fastest = _logarithm(scale), _expression(frequency)
        return fastest

    def rate(self, oracle: Oracle) -> "Monomial":
        """Return the size of `w` times the derivative of a large monomial."""
        order = cmp_to_key(lambda first, second: compare(_logarithm(first), _logarithm(second), oracle))
        top = max((scale for scale, _ in self.growth), key=order)
        if not isinstance(top, int):
            return self * top.rate(oracle)
        return self * Monomial(frozenset((depth, QQ(-1)) for depth in range(1, top + 1)))

    def expression(self, base: Expression, sign: int) -> Expression:
        """Return it as an expression, where `w` is ``base`` to the power ``sign``."""
        angle = total(_expression(k) * _logarithm(scale).expression(base, sign) for scale, k in self.phase)
        form = by_parity("cos", angle, cos) + I * by_parity("sin", angle, sin)
        for scale, exponent in self.growth:
            power = _expression(exponent)
            if not isinstance(scale, int):
                form *= (power * scale.expression(base, sign)).exp()
            elif scale == 0:
                form *= base ** (sign * power)
            else:
                form *= reduce(lambda u, _: u.log(), range(scale - 1), sign * base.log()) ** power
        return form

    def logarithm(self) -> list[tuple["Monomial", Expression]]:
        """Return the terms of the logarithm of a monomial that does not oscillate."""
        return [(_logarithm(scale), _expression(exponent)) for scale, exponent in self.growth]


def iterated_logarithm(depth: int) -> Monomial:
    r"""
    Return the logarithm of `w`, iterated ``depth`` times.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.monomials import W, iterated_logarithm
        sage: W.logarithm() == [(iterated_logarithm(1), 1)]
        True
    """
    return Monomial(frozenset({(int(depth), QQ(1))}))


UNIT, W = Monomial(), iterated_logarithm(0)


def exponential(large: Monomial, real: Expression, imag: Expression) -> Monomial:
    r"""
    Return the exponential of ``(real + I*imag) * large``.

    EXAMPLES::

        sage: from sage_radint.analysis.limits.monomials import W, exponential, iterated_logarithm
        sage: exponential(iterated_logarithm(1), SR(2), SR(0)) == W^2
        True
    """
    if large.phase:
        raise Undecided("An exponent oscillates without bound.")
    scale: Any = large
    if len(large.growth) == 1:
        ((inner, exponent),) = large.growth
        if isinstance(inner, int) and inner > 0 and exponent == 1:
            scale = inner - 1
    unit = frozenset({(scale, QQ(1))})
    return Monomial(_scaled(unit, real), _scaled(unit, imag))


def compare(first: Monomial, second: Monomial, oracle: Oracle, may_tie: bool = False) -> int:
    r"""
    Return 1 if ``first`` outgrows ``second``, -1 if ``second`` outgrows ``first``, and 0 if they have one size.

    If they ``may_tie``, the caller's work stays right for the parameters at which they do.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.monomials import W, compare, exponential
        sage: compare(exponential(W^(1/2), log(2), SR(0)), W^100, Oracle(x))
        1
    """
    if first.growth == second.growth:
        return 0
    (scale, exponent), *others = _sum(first.growth, _scaled(second.growth, -1))
    for other, power in others:
        if isinstance(scale, int) and isinstance(other, int):
            is_larger = other < scale
        else:
            is_larger = compare(_logarithm(other), _logarithm(scale), oracle) > 0
        if is_larger:
            scale, exponent = other, power
    sign_of = oracle.weak_sign if may_tie and not others else oracle.sign
    sign = sign_of(exponent.expression) if isinstance(exponent, Key) else exponent.sign()
    if not sign:
        raise Undecided("Two orders of growth could not be told apart.")
    return int(sign)


def _logarithm(scale: Any) -> Monomial:
    return iterated_logarithm(scale + 1) if isinstance(scale, int) else scale


def _expression(exponent: Any) -> Expression:
    return exponent.expression if isinstance(exponent, Key) else SR(exponent)


def _exponent(e: Expression) -> Any:
    e = e.expand()
    number = rational(e)
    return Key(e) if number is None else number


def _sum(first: Powers, second: Powers) -> Powers:
    if not first or not second:
        return first or second
    total = dict(first)
    for scale, exponent in second:
        known = total.get(scale, 0)
        is_plain = not isinstance(known, Key) and not isinstance(exponent, Key)
        total[scale] = known + exponent if is_plain else _exponent(_expression(known) + _expression(exponent))
    return frozenset(pair for pair in total.items() if pair[1])


def _scaled(powers: Powers, factor: Any) -> Powers:
    def product(exponent: Any) -> Any:
        is_plain = not isinstance(exponent, Key) and not isinstance(factor, Expression)
        return exponent * factor if is_plain else _exponent(_expression(exponent) * factor)

    return frozenset((scale, value) for scale, exponent in powers if (value := product(exponent)))
