r"""
The choice of the algebraic constant in which a sum of conjugate logarithms is written.

The method names the residue. A coefficient of the logand is often a better name: it turns a sum over the residues of
`1/p` into one of `\log(x - z)` over the roots of `p`.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from sage_radint.control.clock import checkpoint
from sage_radint.fields.curve import Curve
from sage_radint.fields.factored import Factored
from sage_radint.fields.modular import divide, reduce
from sage_radint.fields.polynomials import Polynomial, coefficient_list, leading_coefficient, length, primitive
from sage_radint.units.outcome import LogSum

#: No other constant is sought past this degree, or this many terms, with parameters and without.
LARGEST_DEGREE, MOST_TERMS = (6, 24), (150, 400)


@dataclass(frozen=True)
class Conjugates:
    r"""
    The sum of `k(z) \gamma^{m-1} \log \sum u_i(x, z) \gamma^i w_i` over `\gamma^m = z` and the roots `z` of ``h``.

    Unlike in a :class:`~sage_radint.units.outcome.LogSum`, ``h`` need not be monic, and nothing is divided by `\gamma`.

    EXAMPLES::

        sage: from sage_radint.symbolic.writing.conjugates.presentation import Conjugates, Factored
        sage: R.<x, z> = QQ[]
        sage: Conjugates(z^2 - 2, Factored(z), (Factored(x - z),))
        Conjugates(h=z^2 - 2, k=z, u=(x - z,))
    """

    h: Polynomial
    k: Factored
    u: tuple[Factored, ...]

    def monomial_count(self) -> float:
        """Return the number of terms in ``h`` and the logand, plus a little for each digit."""
        polynomials = [self.h, *(f for u in self.u for f in (u.cofactor, *u.powers))]
        return sum(f.number_of_terms() + length(f) / 40 for f in polynomials)


def presented(logs: LogSum, curve: Curve) -> Conjugates:
    r"""
    Return ``logs`` in the constant that makes it simplest, up to a constant summand.

    EXAMPLES::

        sage: from sage_radint.fields.curve import Curve, Space
        sage: from sage_radint.symbolic.writing.conjugates.presentation import Factored, LogSum, presented
        sage: S = Space.over(QQ, ["x"], []); x, z = S.ring.gens()
        sage: presented(LogSum(z^3 - 1/108, Factored(z^2), (x + 6*z,)), Curve.of(S, 1, 1))
        Conjugates(h=z^3 + 2, k=-1/6*z, u=(x - z,))
    """
    h, z = logs.h, curve.space.z
    if h.degree(z) == 1 and not logs.kappa.involves(z):
        low, high = coefficient_list(h, z)
        k = (logs.kappa * -high / Factored(low)).cancelled()
        return Conjugates(primitive(h)[1], k, tuple(map(Factored, logs.u)))
    first = Conjugates(primitive(h)[1], reduce(logs.kappa * Factored(z) ** -1, h, z), tuple(map(Factored, logs.u)))
    limit = not curve.space.parameters
    is_cheap = h.degree(z) <= LARGEST_DEGREE[limit] or (curve.m == 1 and logs.u[0].degree(z) == 1)
    if h.degree(z) == 1 or not is_cheap or first.monomial_count() > MOST_TERMS[limit]:
        return first
    found = [other for other in (*_renamings(first, curve), first) if other]
    if curve.m == h.degree(z) == 2:  # The roots will be written out, and h sets the size of their radicand.
        return min(found, key=lambda other: (Conjugates(other.h, other.k, ()).monomial_count(), other.monomial_count()))
    return min(found, key=Conjugates.monomial_count)


def _renamings(sums: Conjugates, curve: Curve) -> Iterator[Conjugates | None]:
    """Yield the sum with a monic logand, and in each constant that makes one more coefficient simple."""
    h, z, x, m = sums.h, curve.space.z, curve.x, curve.m
    present = [i for i, u in enumerate(sums.u) if u]
    for first in [i for i in present if (i + 1) % m in present][:2] or present[:1]:
        inverse = reduce(Factored(leading_coefficient(sums.u[first].cofactor, x)) ** -1, h, z)
        monic = Conjugates(h, sums.k, tuple(divide(f * inverse, h, z)[1] for f in sums.u))
        if m == 1 and h.degree(z) > 2:  # Two roots are written out, whatever their name.
            names = [-c for c in _coefficients(monic.u[0], x) if c.involves(z)]
            yield from (_renamed(monic, name, z) for name in names[:3])
        elif m > 1 and (following := monic.u[(first + 1) % m]):
            scale = -_coefficients(following, x)[-1] * Factored(z) ** -((first + 1) // m)
            yield _rescaled(monic, reduce(scale, h, z), first, z)
        yield monic


def _coefficients(f: Factored, t: Polynomial) -> list[Factored]:
    inner, outer = f.split(t)
    return [Factored(c, outer.powers).cancelled() for c in coefficient_list(inner, t)]


def _rescaled(sums: Conjugates, scale: Factored, first: int, z: Polynomial) -> Conjugates | None:
    r"""Return the sum in terms of ``scale`` times `\gamma`, leaving the coefficient with index ``first`` as it is."""
    h, m = sums.h, len(sums.u)
    u = tuple(reduce(f * scale ** (first - i), h, z) for i, f in enumerate(sums.u))
    return _renamed(Conjugates(h, reduce(sums.k * scale ** (1 - m), h, z), u), reduce(scale**m * z, h, z), z)


def _renamed(sums: Conjugates, name: Factored, z: Polynomial) -> Conjugates | None:
    """Return the sum with the polynomial ``name`` as its constant, or ``None`` if that does not generate the field."""
    degree = sums.h.degree(z)
    basis: dict[int, tuple[Factored, Factored]] = {}  # Monic polynomials in the old constant, and in the new one.
    power = Factored(z.parent().one())
    for n in range(degree):
        rest, known = _eliminated(power, basis, z)
        if not rest:
            return None
        lead = _coefficients(rest, z)[-1]
        basis[rest.degree(z)] = (rest / lead).cancelled(), ((Factored(z**n) - known) / lead).cancelled()
        power = divide(power * name, sums.h, z)[1]
    relation = Factored(z**degree) - _eliminated(power, basis, z)[1]
    h = primitive(relation.split(z)[0])[1]
    k, *u = (_eliminated(f, basis, z)[1] for f in (sums.k, *sums.u))
    return Conjugates(h, k, tuple(u))


def _eliminated(f: Factored, basis: dict[int, tuple[Factored, Factored]], z: Polynomial) -> tuple[Factored, Factored]:
    """Return what is left of ``f`` after subtracting multiples of the ``basis``, and those in the new constant."""
    known = Factored(z.parent().zero())
    while f and f.degree(z) in basis:
        checkpoint()
        old, new = basis[f.degree(z)]
        lead = _coefficients(f, z)[-1]
        f, known = f - lead * old, known + lead * new
    return f, known
