r"""
The reduction of a term to kernels.

Modulo derivatives, the terms with `n` branch points and no other pole span a space of dimension `n - 2`, and each pole
adds 1. So two branch points need a `{}_2F_1` for each pole. Three need a `{}_2F_1`, and an `F_1` for each pole. Four
need two `F_1`, and allow no pole. The kernels keep the exponents that the term has, so a plain product is its own
kernel.
"""

from math import prod

from sage_radint.control.clock import checkpoint
from sage_radint.families.hypergeometric.algebra.kernels import EulerForm, power_of
from sage_radint.families.hypergeometric.algebra.symmetry import Symmetry
from sage_radint.families.hypergeometric.algebra.terms import APPELL, GAUSS, KernelSum, PowerTerm
from sage_radint.fields.constants import as_integer
from sage_radint.fields.factored import Factored
from sage_radint.fields.polynomials import Polynomial, coefficient_list
from sage_radint.fields.univariate import compose

#: A sum with more kernels than it needs must cost at most this share of the reduced one: it looks less simple.
EXPANSION = 0.6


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
    parts = []
    for piece, w in symmetry.pieces(term):
        part = decompose(piece, appell)
        if part is None:
            return None
        parts.append(part.pulled_back(term.product.g, symmetry.variable, w))
    return sum(parts[1:], parts[0])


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
    zero = Factored(term.space.ring.zero())
    fractions = {p: [Factored(g**j * far, {p: -1}) for j in range(p.degree(g))] for p in conjugate}
    reduction = term.y.reduce(term.r, kernels + [core * f for basis in fractions.values() for f in basis])
    if reduction.remainder:
        return None
    coefficients = iter(reduction.coefficients)
    pairs = [
        ((c * k).cancelled(), EulerForm.of(product.times(k))) for k, c in zip(kernels, coefficients, strict=False) if c
    ]
    total = KernelSum(reduction.v, tuple(pairs), reduction.remainder)
    for basis in fractions.values():
        fraction = Factored.sum([f * c for f, c in zip(basis, coefficients, strict=False)])
        if fraction:
            form = EulerForm(product.times(core), power_of(g, 1), fraction.cancelled(), far)
            total += KernelSum(zero, (((core * fraction).cancelled(), form),), zero)
    return total
