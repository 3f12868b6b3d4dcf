r"""
Sums of dilogarithms of algebraic numbers that the five-term relation reduces to logarithms and `\pi^2`.

Let the `z_k` lie in a field `K` that is totally real or CM, and let the arguments of `z_k` and `1 - z_k` be rational
multiples of `\pi`. If `\sum n_k \, |z_k| \wedge |1 - z_k| = 0` for integers `n_k`, then `\sum n_k ([z_k] + [\bar z_k])`
is in Bloch's group. Every regulator of it vanishes, so by Borel's theorem it has finite order, which divides `w_2(K)`.
Hence `\sum n_k (\operatorname{Re} \operatorname{Li}_2(z_k) + \log|z_k| \log|1 - z_k|/2)` is a rational multiple of
`\pi^2` with a known denominator, and a ball gives the numerator.
"""

from collections import Counter
from itertools import product
from typing import Any

from sage.all import QQ, Expression, lcm, log, oo, pi, prod
from sage.rings.qqbar import number_field_elements_from_algebraics

from sage_radint.analysis.constants.algebraic import algebraic
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import neater
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import collected
from sage_radint.analysis.rules.logarithms import in_basis
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.terms import Key, coefficient, operation, rational, summands, total

#: The largest degree of a field whose torsion is bounded.
LARGEST_DEGREE = 32


def by_five_term_relation(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` without its real dilogarithms of numbers, if their sum is proved to be elementary.

    EXAMPLES::

        sage: from sage_radint.families.polylog.bloch import Oracle, by_five_term_relation
        sage: by_five_term_relation(dilog(1/3) - dilog(1/9)/6, Oracle(x)).expand()
        1/18*pi^2 - 1/6*log(3)^2
        sage: by_five_term_relation(dilog(-3) + dilog(-1/3), Oracle(x)).expand()
        -1/6*pi^2 - 1/2*log(3)^2
        sage: by_five_term_relation(dilog(1/3), Oracle(x))
        dilog(1/3)
    """
    terms = [(atom, c) for atom, c in collected(value, _is_dilogarithm) if _is_dilogarithm(atom)]
    weights = [rational(c / terms[0][1]) for _, c in terms]
    if not terms or None in weights or not all(oracle.is_number(atom) and oracle.is_real(atom) for atom, _ in terms):
        return value
    points = [_argument(atom) for atom, _ in terms]
    numbers = [algebraic(z, oracle) for z in points]
    parts = [Values(oracle).parts(u) for z in points for u in (z, 1 - z)]
    if any(each is None for each in (*numbers, *parts)):
        return value
    atoms = [log(neater(real**2 + imag**2), hold=True) for real, imag in filter(None, parts)]
    images = in_basis(atoms, oracle)
    logarithms = [images[Key(atom)].expand() / 2 for atom in atoms]
    wedges = list(zip(weights, logarithms[::2], logarithms[1::2], strict=True))
    if not _vanishes(wedges) or (denominator := _denominator(numbers)) is None:
        return value
    denominator *= lcm([weight.denominator() for weight in weights])
    dilogarithms = total(weight * atom for weight, (atom, _) in zip(weights, terms, strict=True))
    products = total(map(prod, wedges)) / 2
    numerator = oracle.ball(denominator * (dilogarithms + products) / pi**2, denominator.nbits() + 128).real()
    if not numerator.rad() < 2**-32 or not numerator.contains_integer():
        return value
    others = total(atom * c for atom, c in collected(value, _is_dilogarithm) if not _is_dilogarithm(atom))
    return others + terms[0][1] * (QQ((numerator.mid().round(), denominator)) * pi**2 - products)


def _is_dilogarithm(e: Expression) -> bool:
    e = e.operands()[0] if operation(e) == "real_part" else e
    return operation(e) == "dilog" or (operation(e) == "polylog" and rational(e.operands()[0]) == 2)


def _argument(atom: Expression) -> Expression:
    return _argument(atom.operands()[0]) if operation(atom) == "real_part" else atom.operands()[-1]


def _vanishes(wedges: list[tuple[Any, Expression, Expression]]) -> bool:
    """Return whether the weighted sum of the wedge products of these sums of logarithms is zero."""
    entries: Counter[tuple[Key, Key]] = Counter()
    for weight, first, second in wedges:
        for (a, u), (b, v) in product(map(coefficient, summands(first)), map(coefficient, summands(second))):
            entries[Key(u), Key(v)] += weight * a * b
            entries[Key(v), Key(u)] -= weight * a * b
    return not any(entries.values())


def _denominator(numbers: list[Any]) -> Any:
    """Return a multiple of the denominator, or ``None`` if the ``numbers`` are not as the theorem needs them."""
    checkpoint(heavy=True)
    field, elements, _ = number_field_elements_from_algebraics([*numbers, *(z.conjugate() for z in numbers)])
    if field is not QQ and not (field.degree() <= LARGEST_DEGREE and (field.is_totally_real() or field.is_CM())):
        return None
    for z, conjugate in zip(elements, elements[len(numbers) :], strict=False):
        if any(turn.multiplicative_order() == oo for turn in (z / conjugate, (1 - z) / (1 - conjugate))):
            return None
    # A prime power in w_2/2 is at most 4 times the degree. The roots of unity, whose order divides w_2, count twice.
    return (16 * lcm(range(1, 4 * field.degree() + 1))) ** 4
