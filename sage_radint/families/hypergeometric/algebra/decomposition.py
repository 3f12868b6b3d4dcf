r"""
The reduction of a term to kernels.

Modulo derivatives, the terms with `n` branch points and no other pole span a space of dimension `n - 2`, and each pole
adds 1. So two branch points need a `{}_2F_1` for each pole. Three need a `{}_2F_1`, and an `F_1` for each pole. Four
need two `F_1`, and allow no pole. The kernels keep the exponents that the term has, so a plain product is its own
kernel.

A rotation `\ell \to \zeta \ell` of a linear function `\ell` of `g` may permute the branch points, and keep their
exponents up to integers. With `u = \ell^k`, each of its orbits then becomes one point. The term is the sum of
`\ell^j r_j(u)\,y` over `j < k`, and each summand is a term in `u`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import gcd, prod

from sage.all import QQ

from sage_radint.control.clock import checkpoint
from sage_radint.families.hypergeometric.algebra.kernels import (
    APPELL,
    GAUSS,
    EulerForm,
    KernelSum,
    PowerProduct,
    PowerTerm,
    power_of,
)
from sage_radint.fields.constants import as_integer
from sage_radint.fields.factored import Factored
from sage_radint.fields.grouping import classes
from sage_radint.fields.polynomials import Polynomial, coefficient_list, factor, polynomial_at
from sage_radint.fields.univariate import compose

#: A sum with more kernels than it needs must cost at most this share of the reduced one: it looks less simple.
EXPANSION = 0.6


@dataclass(frozen=True, eq=False)
class Symmetry:
    r"""
    The rotation of order ``k`` about the root of the prime ``centre``.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import Space
        sage: from sage_radint.families.hypergeometric.algebra.decomposition import PowerTerm, Symmetry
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
        whole = gcd(k, _order(prod(term.poles, start=g.parent().one()), centre, g))
        k = whole if whole > 1 else k
        return Symmetry(centre, k) if k > 1 else None

    def pieces(self, term: PowerTerm) -> Iterator[tuple[PowerTerm, Factored]]:
        """Yield the terms in `u`, each with the rational function of `g` by which its `y` exceeds that of ``term``."""
        g, k = term.product.g, self.k
        shift = _evening(term.product, self.centre)
        evened = PowerTerm(term.space, term.product.times(shift), (term.r / shift).cancelled())
        term = _centred(evened, self.centre)
        exponents = {_norm(p, g, k): e for p, e in term.product.exponents.items() if p != g}
        at_centre = term.product.exponents.get(g, Factored(g * 0))
        for j, r in _split(term.r, g, k):
            exponent = (at_centre + Factored(g**0 * (j + 1))) * QQ((1, k))
            whole = as_integer(exponent) or 0  # An integer power of u belongs to r, and not to y.
            product = PowerProduct(g, exponents | {g: exponent} if as_integer(exponent) is None else exponents)
            r = (r * power_of(g, whole - 1) * QQ((1, k))).cancelled()
            yield PowerTerm(term.space, product, r), shift * power_of(self.centre, j + 1 - k * whole)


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


def decompose(term: PowerTerm, appell: bool) -> KernelSum | None:
    r"""
    Return the shortest decomposition that is found, or ``None``. Without ``appell`` it has no `F_1`.

    No exponent of `y` may be an integer.

    EXAMPLES::

        sage: from sage_radint.fields.polynomials import Space
        sage: from sage_radint.families.hypergeometric.algebra.decomposition import Factored, PowerTerm, decompose
        sage: from sage_radint.families.hypergeometric.algebra.kernels import PowerProduct
        sage: S = Space.over(QQ, ["x"], ["p"]); x, z, p = S.ring.gens()
        sage: found = decompose(PowerTerm(S, PowerProduct(x, {x^3 + 1: Factored(p)}), Factored(x^3 + 2)), True)
        sage: found.v, [(k, form.variable) for k, form in found.kernels]
        ((x^4 + x)/(3*p + 4), [((6*p + 7)/(3*p + 4), x^3)])
    """
    checkpoint()
    zero = Factored(term.space.ring.zero())
    if term.is_elementary:
        return KernelSum(zero, (), term.r)
    term = PowerTerm(term.space, term.product, term.r.cancelled().extracted(term.product.exponents))
    least = _least_cost(term, appell)
    whole = None if least is None else _as_it_stands(term, appell)
    symmetry = Symmetry.of(term)
    if symmetry and symmetry.centre != term.product.g and (whole or least == GAUSS):
        symmetry = None
    split = _by_symmetry(term, symmetry, appell) if symmetry else None
    if least is None or (split and not whole and split.kernels_cost <= least):
        return split
    found = [each for each in (split, *([whole] if whole else _reduced(term, appell))) if each]
    return min(found, key=lambda each: each.cost, default=None)


def _by_symmetry(term: PowerTerm, symmetry: Symmetry, appell: bool) -> KernelSum | None:
    """Return the sum of the decompositions of the pieces, each with its function of `g` in place of `u`."""
    g, u = term.product.g, power_of(symmetry.centre, symmetry.k)
    v = rest = Factored(term.space.ring.zero())
    kernels = []
    for piece, w in symmetry.pieces(term):
        part = decompose(piece, appell)
        if part is None:
            return None
        scale = u.derivative(g) * w
        v += compose(part.v, g, u) * w
        rest += compose(part.rest, g, u) * scale
        for k, form in part.kernels:
            variable = compose(form.variable, g, u)
            kernels.append(((compose(k, g, u) * scale).cancelled(), replace(form, variable=variable)))
    return KernelSum(v.cancelled(), tuple(kernels), rest.cancelled())


def _least_cost(term: PowerTerm, appell: bool) -> int | None:
    """Return the least that the kernels of the term as it stands are likely to cost, or ``None`` if it has none."""
    product, poles = term.product, term.poles
    branches, count = product.branch_points, product.count(poles)
    rational = [p for p in branches if p.degree(product.g) <= 1]
    conjugate = product.count(branches) - len(rational)
    if conjugate > 2 or not rational or product.count(branches) > 4 or (conjugate and count > len(poles)):
        return None
    if product.count(branches) == 2:
        return GAUSS * count
    if product.count(branches) == 4:
        return APPELL if appell and not poles else None
    return APPELL * count if appell and poles else GAUSS


def _as_it_stands(term: PowerTerm, appell: bool) -> KernelSum | None:
    """Return the term as one kernel, if it is a product singular only at its branch points and one pole."""
    product, g, zero = term.product, term.product.g, Factored(term.space.ring.zero())
    if term.r.cofactor.degree(g) > 0 or product.count(term.poles) > 1:
        return None
    whole = product.times(term.r)
    if len(whole.points) > len(product.branch_points) + len(term.poles):
        return None
    count = whole.count(whole.points)
    return KernelSum(zero, ((term.r, EulerForm.of(whole)),), zero) if count == 3 or (count == 4 and appell) else None


def _reduced(term: PowerTerm, appell: bool) -> list[KernelSum | None]:
    """Return the decompositions whose kernels have the poles of the term at their full orders, and as simple poles."""
    product, g = term.product, term.product.g
    *others, far = sorted(product.branch_points, key=lambda p: (p.degree(g) <= 1, p != g, p.is_one()))
    core = prod((power_of(p, term.r.powers.get(p, 0)) for p in others), start=Factored(product.infinity))
    if not far.is_one():
        core *= power_of(far, (as_integer(product.at_infinity) or 0) - core.degree(g))
    is_appell = product.count(product.branch_points) > 2
    poles = {p: order for p, order in term.poles.items() if appell or not is_appell}
    simple = [core * power_of(far, 1) * power_of(p, -1) for p in poles if p.degree(g) <= 1]
    full = [core * power_of(far, k) * power_of(p, -k) for p, k in poles.items() if p.degree(g) <= 1]
    steps = range(2 * (product.count(product.branch_points) - 2) - 1)
    shifts = [core * (power_of(others[-1], j) * power_of(far, -j)) for j in steps]
    conjugate = [p for p in poles if p.degree(g) > 1]
    found = [_solved(term, simple + shifts, conjugate, core, far)]
    deep = _solved(term, full + simple + shifts, conjugate, core, far) if found[0] and full != simple else None
    # The residue of a kernel with a multiple pole can be a long polynomial, and the answer would divide by it.
    if deep and found[0] and deep.divisors <= found[0].divisors:
        found.insert(0, deep)
    if len(term.poles) == len(full) <= 1 and (full or is_appell) and others[-1].degree(g) <= 1:
        expanded = _expanded(term, [*full, core][0], others[-1], far)
        if all(expanded.cost < EXPANSION * each.cost for each in found if each):
            return [expanded]
    return found


def _expanded(term: PowerTerm, kernel: Factored, base: Polynomial, far: Polynomial) -> KernelSum:
    r"""Return the term with no reduction, as ``kernel`` times a polynomial in `\tau = \text{base}/\text{far}`."""
    g, zero = term.product.g, Factored(term.space.ring.zero())
    (b0, b1), (f0, f1) = ((p.coefficient({g: 0}), p.coefficient({g: 1})) for p in (base, far))
    in_tau = compose((term.r / kernel).cancelled(), g, Factored(f0 * g - b0) / Factored(b1 - f1 * g))
    scale = Factored(g**0, {p: e for p, e in in_tau.powers.items() if p.degree(g) <= 0})
    pairs = []
    for j, c in enumerate(coefficient_list((in_tau / scale).numerator(), g)):
        k = kernel * power_of(base, j) * power_of(far, -j)
        pairs += [((scale * k * Factored(c).factored()).cancelled(), EulerForm.of(term.product.times(k)))] if c else []
    return KernelSum(zero, tuple(pairs), zero)


def _solved(
    term: PowerTerm, kernels: list[Factored], conjugate: list[Polynomial], core: Factored, far: Polynomial
) -> KernelSum | None:
    """Return the decomposition in these ``kernels``, and in ``core`` times fractions over the ``conjugate`` poles."""
    product, g = term.product, term.product.g
    fractions = {p: [Factored(g**j * far, {p: -1}) for j in range(p.degree(g))] for p in conjugate}
    reduction = term.y.reduce(term.r, kernels + [core * f for basis in fractions.values() for f in basis])
    if reduction.remainder:
        return None
    coefficients = iter(reduction.coefficients)
    pairs = [
        ((c * k).cancelled(), EulerForm.of(product.times(k))) for k, c in zip(kernels, coefficients, strict=False) if c
    ]
    for basis in fractions.values():
        fraction = Factored.sum([f * c for f, c in zip(basis, coefficients, strict=False)])
        if fraction:
            form = EulerForm(product.times(core), power_of(g, 1), fraction.cancelled(), far)
            pairs.append(((core * fraction).cancelled(), form))
    return KernelSum(reduction.v, tuple(pairs), reduction.remainder)
