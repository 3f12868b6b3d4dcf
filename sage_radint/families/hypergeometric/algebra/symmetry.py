r"""
Splitting a term by a rotation `\ell \to \zeta \ell` of a linear function `\ell` of `g`, and putting `u = \ell^k` for
`g`.

The rotation must permute the branch points, and keep their exponents up to integers. Each of its orbits then becomes
one point. The term is the sum of `\ell^j r_j(u)\,y` over `j < k`, and each summand is a term in `u`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import gcd, prod

from sage.all import QQ

from sage_radint.families.hypergeometric.algebra.kernels import PowerProduct, power_of
from sage_radint.families.hypergeometric.algebra.terms import PowerTerm
from sage_radint.fields.constants import as_integer
from sage_radint.fields.factored import Factored
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor, polynomial_at
from sage_radint.fields.univariate import compose


@dataclass(frozen=True, eq=False)
class Symmetry:
    r"""
    The rotation of order ``k`` about the root of the prime ``centre``.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import Space
        sage: from sage_radint.families.hypergeometric.algebra.symmetry import PowerTerm, Symmetry
        sage: from sage_radint.families.hypergeometric.algebra.kernels import Factored, PowerProduct
        sage: S = Space.over(QQ, ["x"], ["p"]); x, z, p = S.ring.gens()
        sage: term = PowerTerm(S, PowerProduct(x, {x^2 + 1: Factored(p)}), Factored(x + 2)^-1)
        sage: symmetry = Symmetry.of(term); symmetry
        Symmetry(centre=x, k=2)
        sage: [(piece.r, piece.product.exponents, w) for piece, w in symmetry.pieces(term)]
        [((-1)/(x^2 - 4*x), {x: 1/2, x + 1: p}, x), (1/2/(x - 4), {x + 1: p}, 1)]
    """

    centre: Polynomial
    k: int

    @staticmethod
    def of(term: PowerTerm) -> "Symmetry | None":
        """Return the largest rotation that permutes the poles too, or else the largest of the branch points alone."""
        g = term.product.g
        orbits: list[Polynomial] = [prod(primes) for primes in _classes(term.product)]
        widest = max(orbits, key=lambda f: f.degree(g))
        if widest.degree(g) == 1 and len(orbits) > 1:
            return None
        *_, second, lead = coefficient_list(widest, g)
        centre = _prime(widest.degree(g) * lead * g + second, g)
        k = gcd(*(_order(f, centre, g) for f in orbits))
        if k == 1:
            return None
        whole = gcd(k, _order(prod(term.poles, start=g.parent().one()), centre, g))
        k = whole if whole > 1 else k
        return Symmetry(centre, k) if k > 1 else None

    @property
    def variable(self) -> Factored:
        """The new variable `u`."""
        return power_of(self.centre, self.k)

    def pieces(self, term: PowerTerm) -> Iterator[tuple[PowerTerm, Factored]]:
        """Yield the terms in `u`, each with the rational function of `g` by which its `y` exceeds that of ``term``."""
        g, k = term.product.g, self.k
        shift = _evening(term.product, self.centre)
        term = _centred(term.shifted(shift), self.centre)
        exponents = {_norm(p, g, k): e for p, e in term.product.exponents.items() if p != g}
        at_centre = term.product.exponents.get(g, Factored(g * 0))
        for j, r in _split(term.r, g, k):
            exponent = (at_centre + Factored(g**0 * (j + 1))) * QQ((1, k))
            w = shift * power_of(self.centre, j + 1)
            r = r * power_of(g, -1) * QQ((1, k))
            whole = as_integer(exponent)
            if whole is None:
                yield PowerTerm(term.space, PowerProduct(g, exponents | {g: exponent}), r.cancelled()), w
            else:
                r, w = r * power_of(g, whole), w * power_of(self.centre, -k * whole)
                yield PowerTerm(term.space, PowerProduct(g, exponents), r.cancelled()), w


def _classes(product: PowerProduct) -> list[list[Polynomial]]:
    """Return the finite branch points, grouped by their exponents up to integers."""
    return classes(product.exponents, lambda p, q: as_integer(product.exponents[p] - product.exponents[q]) is not None)


def _evening(product: PowerProduct, centre: Polynomial) -> Factored:
    """Return the rational function whose product with `y` has equal exponents in each class, the centre apart."""
    shift = Factored(product.infinity)
    for primes in _classes(product):
        exponents = {p: product.exponents[p] for p in primes if p != centre}
        for p, e in exponents.items():
            shift *= power_of(p, as_integer(next(iter(exponents.values())) - e) or 0)
    return shift


def _prime(f: Polynomial, g: Polynomial) -> Polynomial:
    """Return the one prime of ``f`` that involves ``g``."""
    return next(p for p in factor(f)[1] if p.degree(g) > 0)


def _inverse(centre: Polynomial, g: Polynomial) -> Factored:
    constant, slope = coefficient_list(centre, g)
    return Factored(g - constant) / Factored(slope)


def _order(f: Polynomial, centre: Polynomial, g: Polynomial) -> int:
    """Return the order of the largest rotation that permutes the roots of ``f``, or 0 if all do."""
    centred = f if centre == g else compose(Factored(f), g, _inverse(centre, g)).numerator()
    first, *others = (k for k, c in enumerate(coefficient_list(centred, g)) if c)
    return gcd(*(k - first for k in others))


def _centred(term: PowerTerm, centre: Polynomial) -> PowerTerm:
    """Return the term with the prime ``centre`` as its variable."""
    g = term.product.g
    if centre == g:
        return term
    value = _inverse(centre, g)
    exponents = {_prime(compose(Factored(p), g, value).numerator(), g): e for p, e in term.product.exponents.items()}
    return PowerTerm(term.space, PowerProduct(g, exponents), compose(term.r, g, value) * value.derivative(g))


def _norm(p: Polynomial, g: Polynomial, k: int) -> Polynomial:
    """Return the prime whose roots are the ``k``-th powers of those of ``p``."""
    parts = _residue_classes(p, g, k)
    if list(parts) == [0]:
        return parts[0]
    z = next(letter for letter in g.parent().gens() if letter != g and not p.degree(letter))
    return _prime(polynomial_at(p.resultant(g**k - z, g), z, g), g)


def _residue_classes(f: Polynomial, g: Polynomial, k: int) -> dict[int, Polynomial]:
    r"""Return the nonzero `f_j` with `f = \sum g^j f_j(g^k)`."""
    coefficients = coefficient_list(f, g)
    parts = {j: sum(c * g**n for n, c in enumerate(coefficients[j::k]) if c) for j in range(k)}
    return {j: part for j, part in parts.items() if part}


def _split(r: Factored, g: Polynomial, k: int) -> list[tuple[int, Factored]]:
    r"""Return the nonzero `r_j` with `r = \sum g^j r_j(g^k)`, for `k` consecutive values of `j`."""
    one = g.parent().one()
    r = r.cancelled()
    orbits: dict[Polynomial, dict[Polynomial, int]] = {}
    for p, e in r.powers.items():
        if p != g:
            orbits.setdefault(_norm(p, g, k), {})[p] = e
    numerator = Factored(r.cofactor)
    common: dict[Polynomial, int] = {}
    for norm, primes in orbits.items():
        missing = polynomial_at(norm, g, g**k) // prod(primes)
        least = min(primes.values()) if missing.is_constant() else min(0, *primes.values())
        numerator *= Factored(one, {p: e - least for p, e in primes.items() if e > least}) * Factored(missing) ** -least
        common |= {norm: least} if least else {}
    parts = _residue_classes(numerator.numerator(), g, k)
    return [(j + r.powers.get(g, 0), Factored(f, common).cancelled()) for j, f in parts.items()]
