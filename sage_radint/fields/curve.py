r"""
The curve `y^m = q(x)` of one normalised radical, which is all that the method for `n = 1` sees.

Here `q = c \prod p^{j_p}` over primes `p` of `K[x]`, with `0 < j_p < m`, and `Q = \prod p`. The integral basis is
`w_i = y^i/E_i` with `E_i = \prod p^{\lfloor i j_p/m \rfloor}`. The field `K(x)` is the case `m = 1`, `q = 1`.
"""

from dataclasses import dataclass
from functools import cached_property
from math import gcd

from sage.all import QQ

from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, Space, scaled


@dataclass(frozen=True, eq=False)
class Curve:
    r"""
    The curve ``y^m = constant * prod(p^j for p, j in multiplicities)`` in the generator ``x`` of ``space``.

    The constant is a polynomial in the parameters. No other generator occurs, and `m` is coprime to the gcd of the
    multiplicities, so that the curve is absolutely irreducible.

    EXAMPLES::

        sage: from sage_radint.fields.curve import Curve, Space
        sage: S = Space.over(QQ, ["x"], []); x, = S.generators
        sage: C = Curve.of(S, 2*x^2*(x + 1), 3)
        sage: C.q, C.Q, C.genus, C.places_at_infinity
        (2*x^3 + 2*x^2, x^2 + x, 0, 3)
    """

    space: Space
    x: Polynomial
    m: int
    constant: Polynomial
    multiplicities: dict[Polynomial, int]

    @staticmethod
    def of(space: Space, q: Polynomial, m: int) -> "Curve":
        r"""
        Return the curve `y^m = q` in the first generator. The radical must be normalised already.

        EXAMPLES::

            sage: from sage_radint.fields.curve import Curve, Space
            sage: S = Space.over(QQ, ["x"], []); x, = S.generators
            sage: Curve.of(S, x^2, 4)
            Traceback (most recent call last):
            ...
            ValueError: y^4 = x^2 is not normalised
        """
        whole = Factored(space.ring(q)).factored()
        multiplicities = {p: j for p, j in whole.powers.items() if not space.is_constant(p)}
        if gcd(m, *multiplicities.values()) > 1 or any(j >= m for j in multiplicities.values()):
            raise ValueError(f"y^{m} = {q} is not normalised")
        constant = Factored(whole.cofactor, {p: j for p, j in whole.powers.items() if p not in multiplicities})
        return Curve(space, space.generators[0], int(m), constant.numerator(), multiplicities)

    @cached_property
    def q(self) -> Polynomial:
        """The radicand."""
        return Factored(self.constant, self.multiplicities).numerator()

    @cached_property
    def Q(self) -> Polynomial:
        """The product of the primes of the radicand."""
        return Factored(self.space.ring.one(), dict.fromkeys(self.multiplicities, 1)).numerator()

    @cached_property
    def degree(self) -> int:
        """The degree of the radicand."""
        return sum(j * int(p.degree(self.x)) for p, j in self.multiplicities.items())

    @cached_property
    def places_at_infinity(self) -> int:
        """The number of places at infinity over the algebraic closure."""
        return gcd(self.m, self.degree)

    @cached_property
    def genus(self) -> int:
        """The genus, by the formula of Riemann and Hurwitz."""
        branching = sum(int(p.degree(self.x)) * (self.m - gcd(j, self.m)) for p, j in self.multiplicities.items())
        return (branching - self.m - self.places_at_infinity) // 2 + 1

    @cached_property
    def holomorphic_count(self) -> int:
        """The dimension of the space of the holomorphic differentials `r y\\,dx`, which are the `x^j y/Q\\,dx`."""
        return max(int(self.Q.degree(self.x)) - 1 - self.degree // self.m, 0)

    def excess_at_infinity(self, r: Factored) -> int:
        r"""
        Return `m \deg(x r y)`: negative, zero or positive as `r y\,dx` has no pole, a simple or a multiple one there.

        EXAMPLES::

            sage: from sage_radint.fields.curve import Curve, Factored, Space
            sage: S = Space.over(QQ, ["x"], []); x, = S.generators
            sage: [Curve.of(S, x^4 + 1, 2).excess_at_infinity(Factored(x^k)/Factored(x^4 + 1)) for k in range(3)]
            [-2, 0, 2]
        """
        return self.m * (r.degree(self.x) + 1) + self.degree

    def simple_poles(self, r: Factored) -> Factored:
        r"""
        Return `1/(P Q)`, where `P` is the product of the primes of the denominator of `r` outside `Q`.

        EXAMPLES::

            sage: from sage_radint.fields.curve import Curve, Factored, Space
            sage: S = Space.over(QQ, ["x"], []); x, = S.generators
            sage: Curve.of(S, x + 1, 2).simple_poles(Factored(x)^-3)
            1/(x^2 + x)
        """
        poles = [p for p, e in r.powers.items() if e < 0 and p.degree(self.x) > 0]
        return Factored(self.space.ring.one(), dict.fromkeys([*self.multiplicities, *poles], -1))

    def basis_denominator(self, i: int) -> Factored:
        r"""
        Return `E_i`, for any integer `i`.

        EXAMPLES::

            sage: from sage_radint.fields.curve import Curve, Space
            sage: S = Space.over(QQ, ["x"], []); x, = S.generators
            sage: [Curve.of(S, x^2, 3).basis_denominator(i) for i in range(3)]
            [1, 1, x]
        """
        powers = {p: int(i) * j // self.m for p, j in self.multiplicities.items()}
        return Factored(self.space.ring.one(), {p: e for p, e in powers.items() if e})

    def basis_rate(self, i: int) -> Polynomial:
        r"""
        Return the polynomial `Q w_i'/w_i`.

        EXAMPLES::

            sage: from sage_radint.fields.curve import Curve, Space
            sage: S = Space.over(QQ, ["x"], []); x, = S.generators
            sage: [Curve.of(S, x^2, 3).basis_rate(i) for i in range(3)]
            [0, 2/3, 1/3]
        """
        product, total = self.space.ring.one(), self.space.ring.zero()
        for p, j in self.multiplicities.items():
            total = total * p + scaled(product * p.derivative(self.x), QQ((i * j % self.m, self.m)))
            product *= p
        return total

    def basis_product(self, i: int, k: int) -> Polynomial:
        r"""
        Return the polynomial `w_i w_k/w_l`, where `l = i + k` modulo `m`.

        EXAMPLES::

            sage: from sage_radint.fields.curve import Curve, Space
            sage: S = Space.over(QQ, ["x"], []); x, = S.generators
            sage: C = Curve.of(S, 5*x^2, 3)
            sage: C.basis_product(1, 1), C.basis_product(1, 2), C.basis_product(2, 2)
            (x, 5*x, 5)
        """
        carried = {p: 1 for p, j in self.multiplicities.items() if i * j % self.m + k * j % self.m >= self.m}
        return Factored(self.constant if i + k >= self.m else self.space.ring.one(), carried).numerator()
