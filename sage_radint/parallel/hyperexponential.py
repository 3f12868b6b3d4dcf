r"""
The system for `n = 1`, for any `y` whose logarithmic derivative is a rational function of one generator `g`.

Such a `y` is a product of powers, with any constant exponents, and of the exponential of a rational function. Its
*rate* is `y'/y`, where a prime marks the derivative in `g`. Then `r y = (v y)'` says `v' + \text{rate} \cdot v = r`,
and valuations bound `v` exactly:

- Where the rate has a pole of order `k`, a pole of `v` is `\max(k, 1)` orders lower than that of `r`. The one exception
  is a simple pole whose residue is a positive integer, which may be the order of a pole of `v`.
- If the rate has degree `d \geq 0`, then `\deg v = \deg r - d`. If it is `s/g + \dots`, the degree is
  `\deg r + 1` or `-s`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sage_radint.control import limits
from sage_radint.fields.constants import as_integer, as_rational
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space
from sage_radint.fields.univariate import common_value, leading_ratio, pole_orders
from sage_radint.parallel.system import Block, RankOneModule, powers_of, solve_blocks


@dataclass(frozen=True, eq=False)
class Reduction:
    r"""
    The identity `r y = (v y)' + \sum c_j k_j y + \text{remainder} \cdot y`, with the constant ``coefficients`` `c_j`.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.hyperexponential import Factored, Hyperexponential
        sage: S = Tower.rational(QQ).space; x, = S.generators
        sage: Hyperexponential(S, x, Factored(2*x)).reduce(Factored(x^2))
        Reduction(v=1/2*x, coefficients=(), remainder=-1/2)
    """

    v: Factored
    coefficients: tuple[Factored, ...]
    remainder: Factored


@dataclass(frozen=True, eq=False)
class Hyperexponential:
    r"""
    A function `y` of the generator ``g`` of ``space``, known up to a constant factor by its ``rate`` `y'/y`.

    No other generator may occur in the rate, or in the rational functions that are passed to the methods.

    EXAMPLES:

    This is `x^m e^{1/x}`::

        sage: from sage_radint.fields.tower import Tower
        sage: from sage_radint.parallel.hyperexponential import Factored, Hyperexponential
        sage: S = Tower.rational(QQ, ("m",)).space; x, _, m = S.ring.gens()
        sage: y = Hyperexponential(S, x, Factored(m*x - 1, {x: -2}))
        sage: y.poles, y.degree, y.exponent_at_infinity, y.is_algebraic
        ({x: 2}, -1, m, False)
    """

    space: Space
    g: Polynomial
    rate: Factored

    @cached_property
    def poles(self) -> dict[Polynomial, int]:
        """The order of each pole of the rate."""
        return pole_orders(self.rate.cancelled(), self.g)

    @cached_property
    def degree(self) -> int:
        """The degree of the rate, or -1 if that is greater. It is -1 exactly if `y` grows like a power of `g`."""
        return max(self.rate.degree(self.g), -1) if self.rate else -1

    @cached_property
    def exponents(self) -> dict[Polynomial, Factored | None]:
        """The residue at each simple pole of the rate, or ``None`` if it differs between the roots of that prime."""
        return {p: self._residue(p) for p, order in self.poles.items() if order == 1}

    @cached_property
    def exponent_at_infinity(self) -> Factored | None:
        """The `s` for which `y` grows like `g^s`, or ``None`` if it grows exponentially."""
        if self.degree >= 0:
            return None
        if not self.rate or self.rate.degree(self.g) < -1:
            return Factored(self.space.ring.zero())
        return leading_ratio(self.rate, self.g)

    @cached_property
    def is_product_of_powers(self) -> bool:
        r"""Whether `y` is a product of powers of primes, which neither `e^x` nor `e^{\arctan x}` is."""
        return self.degree < 0 and all(self.exponents.get(p) is not None for p in self.poles)

    @cached_property
    def is_algebraic(self) -> bool:
        """Whether `y` is a radical or a rational function, for generic parameters."""
        return self.is_product_of_powers and all(as_rational(s) is not None for s in self.exponents.values())

    @cached_property
    def whole_part(self) -> Factored:
        """The product of the primes whose exponents in `y` are integers, each to that exponent."""
        exponents = {p: as_integer(s) for p, s in self.exponents.items()}
        return Factored(self.space.ring.one(), {p: k for p, k in exponents.items() if k is not None})

    def _residue(self, p: Polynomial) -> Factored | None:
        regular = (self.rate * Factored(p.parent().one(), {p: 1})).cancelled()
        return common_value(regular.numerator(), regular.denominator() * p.derivative(self.g), p, self.g)

    def times(self, w: Factored) -> "Hyperexponential":
        r"""
        Return `w y`, for a nonzero rational function `w`.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.hyperexponential import Factored, Hyperexponential
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: Hyperexponential(S, x, Factored(x^0)).times(Factored(x^2)).rate
            (x + 2)/x
        """
        if not w.involves(self.g):
            return self
        w = w.factored()
        return Hyperexponential(self.space, self.g, (self.rate + w.derivative(self.g) / w).cancelled())

    def ratio(self, other: "Hyperexponential") -> Factored | None:
        r"""
        Return `y` divided by ``other``, up to a constant factor, or ``None`` if that is not a rational function.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.hyperexponential import Factored, Hyperexponential
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: y, z = (Hyperexponential(S, x, Factored(x + s, {x: -1})) for s in (5/2, 1/2))
            sage: y.ratio(z), y.ratio(Hyperexponential(S, x, Factored(x^0)))
            (x^2, None)
        """
        quotient = Hyperexponential(self.space, self.g, (self.rate - other.rate).cancelled())
        is_rational = quotient.degree < 0 and len(quotient.whole_part.powers) == len(quotient.poles)
        return quotient.whole_part if is_rational else None

    def bounds(self, *rs: Factored) -> tuple[Factored, int]:
        r"""
        Return `(d, n)` such that `v d` is a polynomial of degree at most `n`, if `(v y)'/y` is a combination of ``rs``.

        Both bounds are proved. A negative `n` leaves only `v = 0`.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.hyperexponential import Factored, Hyperexponential
            sage: S = Tower.rational(QQ).space; x, = S.generators
            sage: Hyperexponential(S, x, Factored(2*x)).bounds(Factored(x^7 + 1, {x: -3}))
            (x^2, 5)
        """
        g, s = self.g, as_integer(self.exponent_at_infinity)
        orders = {p: e for p, e in self.whole_part.powers.items() if e > 0}
        for r in rs:
            for p, order in pole_orders(r.cancelled(), g).items():
                orders[p] = max(orders.get(p, 0), order - self.poles.get(p, 1))
        denominator = Factored(g.parent().one(), {p: e for p, e in orders.items() if e > 0})
        degrees = [r.degree(g) - self.degree for r in rs if r] + ([] if s is None else [-s])
        top = max(degrees) + denominator.degree(g) if degrees else -1
        limits.DEGREE.check(top)
        return denominator, max(top, -1)

    def reduce(self, r: Factored, kernels: Sequence[Factored] = ()) -> Reduction:
        r"""
        Return the reduction of `r y` that uses a kernel only if the earlier ones cannot do, and a remainder last.

        The ``kernels`` are the `k_j`, each the derivative of a function divided by `y`. The remainder has the least
        degree among those whose poles are simple, or no deeper than the rate's.

        EXAMPLES::

            sage: from sage_radint.fields.tower import Tower
            sage: from sage_radint.parallel.hyperexponential import Factored, Hyperexponential
            sage: S = Tower.rational(QQ, ("m",)).space; x, _, m = S.ring.gens()
            sage: y = Hyperexponential(S, x, Factored(m, {x: -1}))
            sage: y.reduce(Factored(x + 1)^-2)
            Reduction(v=(-1)/(x + 1), coefficients=(), remainder=m/(x^2 + x))
            sage: Hyperexponential(S, x, Factored(x^0)).reduce(Factored(x)^-2, [Factored(x)^-1])
            Reduction(v=(-1)/x, coefficients=(1,), remainder=0)
        """
        whole = self.whole_part
        if whole.powers:
            reduction = self.times(whole**-1).reduce(r * whole, [k * whole for k in kernels])
            v, remainder = (reduction.v / whole).cancelled(), (reduction.remainder / whole).cancelled()
            return Reduction(v, reduction.coefficients, remainder)
        space, g = self.space, self.g
        index, zero, one = space.generators.index(g), Factored(space.ring.zero()), space.ring.one()
        if not r:
            return Reduction(zero, (zero,) * len(kernels), zero)
        r = r.cancelled()
        scale = Factored(one, {p: e for p, e in r.powers.items() if p.degree(g) == 0})
        y = RankOneModule(space, g, self.rate)(1)
        denominator, degree = self.bounds(r, *kernels)
        degree = max(degree, denominator.degree(g) - 1)  # The remainder may have a greater degree than r.
        blocks = [Block(y / denominator, powers_of(space, index, degree), differentiated=True)]
        blocks += [Block(y * k, powers_of(space, index, 0)) for k in kernels]
        orders = {p: 1 for f in (r, *kernels) for p in pole_orders(f.cancelled(), g)} | self.poles
        reduced = Factored(one, {p: -order for p, order in orders.items()})
        top = max(self.degree, *(f.degree(g) for f in (r, *kernels) if f)) - reduced.degree(g)
        blocks.append(Block(y * reduced, powers_of(space, index, top)))
        solution = solve_blocks(y * (r / scale), blocks, in_order=True)
        assert solution is not None, "the reduction of poles always has a solution"
        v, *coefficients, remainder = ((b * scale).cancelled() for b in solution)
        return Reduction((v / denominator).cancelled(), tuple(coefficients), (remainder * reduced).cancelled())
