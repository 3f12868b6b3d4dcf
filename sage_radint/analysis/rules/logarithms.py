r"""
Sums of logarithms and inverse functions, with as few and as short ones as can be.

Each is a logarithm, and an angle is one divided by `i`. Lattice reduction finds the rational relations among the
angles and among the others. A relation between numbers is proved by its exponential, which is algebraic.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

import sage.all
from sage.all import SR, ZZ, Expression, I, cos, gcd, log, pari, pi, prod

from sage_radint.analysis.constants.algebraic import is_proved_zero
from sage_radint.analysis.constants.identities import CIRCULAR, INVERSE, by_parity
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import content, denested, normal, prime_powers, rational_logarithm, surd
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import arguments_of, distinct, has_roots, with_images
from sage_radint.analysis.rules.factoring import factored
from sage_radint.analysis.rules.radicals import is_algebraic, rational_multiple_of, short_radical
from sage_radint.analysis.rules.rule import LONGEST, contents
from sage_radint.control.clock import checkpoint
from sage_radint.control.errors import Undecided
from sage_radint.expressions.functions import INVERSIONS
from sage_radint.expressions.letters import quantities
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    Key,
    as_power,
    coefficient,
    factors,
    operation,
    plainest,
    rational,
    shortest,
    size,
    summands,
    total,
)

ANGLES = {name for name, direct in INVERSE.items() if direct in CIRCULAR}
LOGARITHMS = {"log", *INVERSE} - ANGLES
#: The largest coefficient of a relation, and the bits of the numbers in which one is sought.
LARGEST_COEFFICIENT, PRECISION = 240, 384
#: The least size of a function that another could shorten, and the largest of a sum for which that is tried.
SHORT, LONG = 10, 120


def with_fewer_logarithms(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with the shortest form for each sum of logarithms, or of angles, that share a coefficient.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.logarithms import Oracle, with_fewer_logarithms
        sage: with_fewer_logarithms(arctan(1/2) + arctan(1/3) + log(sqrt(2) + 1) - log(sqrt(2) - 1), Oracle(x))
        1/4*pi + 2*log(sqrt(2) + 1)
        sage: with_fewer_logarithms(log(2*sqrt(2) + 3) + arcsinh(1) + log(6) - log(2), Oracle(x))
        3*arcsinh(1) + log(3)
    """
    expanded = normal(value)
    if size(expanded) > LONGEST:
        return value
    atoms = distinct(atom for atom in quantities(expanded) if operation(atom) in ANGLES | LOGARITHMS)
    images = in_basis(atoms, oracle)
    form = ZERO
    for (kind, common), terms in _groups(expanded).items():
        checkpoint()
        given = total(terms)
        reduced = normal(with_images(given, images))
        forms = [given, reduced]
        if kind == "logarithm":
            forms += _merged_logarithms(reduced, oracle)
        best = reduced if contents(reduced).isdisjoint(ANGLES | LOGARITHMS) else min(forms, key=size)
        if kind:
            best = _in_other_functions(best, oracle)
        form += total(common.expression * term for term in summands(best))
    return value if form.is_trivially_equal(expanded) else form


def _groups(expanded: Expression) -> dict[tuple[str, Key], list[Expression]]:
    """Sort the terms that are linear in one angle, or in one logarithm, by its coefficient up to a rational."""
    groups: dict[tuple[str, Key], list[Expression]] = {}
    for term in summands(expanded):
        atoms = [factor for factor in factors(term) if operation(as_power(factor)[0]) in ANGLES | LOGARITHMS]
        if len(atoms) != 1 or operation(atoms[0]) == "^":
            groups.setdefault(("", Key(ONE)), []).append(term)
            continue
        kind, c = "angle" if operation(atoms[0]) in ANGLES else "logarithm", term / atoms[0]
        number = factors(c)[-1] if factors(c)[-1].is_numeric() else ONE
        for unit, multiple in ((ONE, number.real_part()), (I, number.imag_part())):
            if not multiple.is_trivial_zero():
                groups.setdefault((kind, Key(unit * (c / number))), []).append(multiple * atoms[0])
    return groups


def in_basis(atoms: list[Expression], oracle: Oracle) -> dict[Key, Expression]:
    r"""
    Return the ``atoms`` in terms of `\pi`, of the angles in them, and of shorter atoms.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.logarithms import Oracle, in_basis
        sage: list(in_basis([log(sqrt(2) + 1), log(sqrt(2) + 2)], Oracle(x)).values())
        [log(sqrt(2) + 1), 1/2*log(2) + log(sqrt(2) + 1)]
    """
    images = {Key(atom): _without_content(atom, oracle) for atom in atoms}
    parts = distinct(part for image in images.values() for part in quantities(image) if operation(part))
    parts = sorted((part for part in parts if oracle.is_number(part) and oracle.is_real(part)), key=_simplicity)
    angles = [part for part in parts if operation(part) in ANGLES]
    logarithms = [part for part in parts if operation(part) in LOGARITHMS]
    inner = [u for part in angles for u in arguments_of(part, CIRCULAR) if oracle.is_symbolic(u) and oracle.is_real(u)]
    relations = {}
    for basis, others in (([SR(pi)], [*inner, *angles]), ([], logarithms)):
        for atom in others:
            if Key(atom) not in map(Key, basis):
                image = linear_combination(atom, basis, oracle)
                if image is not None and _is_proved(atom, image, oracle):
                    relations[Key(atom)] = image
                else:
                    basis.append(atom)
    return {key: with_images(image, relations) for key, image in images.items()}


def _simplicity(atom: Expression) -> tuple[int, int, str]:
    text = str(atom)
    return size(atom), text.count("-"), text


def _without_content(atom: Expression, oracle: Oracle) -> Expression:
    """Return the logarithm of a positive sum by those of primes and of a primitive sum."""
    (u,) = atom.operands()
    if operation(atom) != "log" or oracle.known_sign(u) != 1:
        return atom
    u = normal(u) if not oracle.is_symbolic(u) else u
    squares = [rational(normal(term**2)) for term in summands(u)]
    square = content(u) ** 2 if None in squares else gcd(squares)
    rest = u if square == 1 else normal(u / surd([(square, HALF)]))
    return total(k * log(SR(p)) / 2 for p, k in prime_powers(square)) + _log(rest)


def linear_combination(e: Expression, basis: list[Expression], oracle: Oracle) -> Expression | None:
    r"""
    Return the real ``e`` as a small rational combination of the independent ``basis``, if it is one at the sample.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.logarithms import Oracle, linear_combination
        sage: t = var("t")
        sage: linear_combination(arctan(cot(t/2)), [SR(pi), t], Oracle(x, {"t": 1 + 3^-20}))
        1/2*pi - 1/2*t
    """
    balls = [oracle.ball(u, PRECISION).real() for u in (e, *basis)]
    if not basis or not all(ball.is_finite() for ball in balls):
        return None
    if balls[0].contains_zero():
        first, *others = [ZZ(1)] + [ZZ(0)] * len(basis)
    else:
        first, *others = map(ZZ, pari([ball.mid() for ball in balls]).lindep(PRECISION // 5))
    if not first or max(map(abs, (first, *others))) > LARGEST_COEFFICIENT:
        return None
    image = total(-k / first * u for k, u in zip(others, basis, strict=True))
    with suppress(Undecided):
        return image if oracle.vanishes(e - image) else None
    return None


def as_linear_angle(phi: Expression, angles: Iterable[Expression], oracle: Oracle) -> Expression:
    r"""
    Return ``phi`` as a multiple of `\pi` plus a multiple of one of the ``angles``, if it is that near the sample.

    EXAMPLES::

        sage: from sage_radint.analysis.rules.logarithms import Oracle, as_linear_angle
        sage: as_linear_angle(arcsin(cos(2)), [SR(2)], Oracle(x))
        1/2*pi - 2
    """
    forms = (linear_combination(phi, [SR(pi), *more], oracle) for more in ([], *([angle] for angle in angles)))
    return next((form for form in forms if form is not None), phi)


def _is_proved(atom: Expression, image: Expression, oracle: Oracle) -> bool:
    """Return whether the two, which agree to hundreds of digits, are equal."""
    if oracle.is_symbolic(atom - image):
        return True
    gap = normal((atom - image) / content(atom - image))
    if operation(atom) in ANGLES:
        return is_proved_zero(cos(gap, hold=True) - 1, oracle)
    return is_proved_zero(normal(Values(oracle).apply("exp", gap)) - 1, oracle)


def _log(u: Expression) -> Expression:
    number = rational(u)
    if number is not None:
        return rational_logarithm(number)
    root = denested(u)
    return 2 * _log(root) if root is not None and size(root) <= size(u) else log(u)


def _merged_logarithms(e: Expression, oracle: Oracle) -> Iterator[Expression]:
    """Yield the sum ``e`` with the logarithms of rationals under one sign, the others under another, and all in one."""
    logarithms = [term for term in summands(e) if _is_positive_logarithm(coefficient(term)[1], oracle)]
    if len(logarithms) > 1 or any(not oracle.is_symbolic(term) for term in logarithms):
        rest = e - total(logarithms)
        numbers = total(term for term in logarithms if coefficient(term)[1].operands()[0].is_numeric())
        others = total(logarithms) - numbers
        yield rest + _under_one_logarithm(numbers + others)
        yield rest + _under_one_logarithm(numbers) + shortest([_under_one_logarithm(others), others])


def _is_positive_logarithm(atom: Expression, oracle: Oracle) -> bool:
    return operation(atom) == "log" and oracle.known_sign(atom.operands()[0]) == 1


def _under_one_logarithm(e: Expression) -> Expression:
    unit = content(e)
    powers = [(atom.operands()[0], ZZ(k / unit)) for k, atom in map(coefficient, summands(e))]
    if not powers or any(abs(k) > (64 if u.is_numeric() else 4) for u, k in powers):
        return e
    product = prod((u**k for u, k in powers), ONE)
    return min(unit * _log(product), unit * _log(normal(product)), -unit * _log(normal(1 / product)), key=size)


def _in_other_functions(e: Expression, oracle: Oracle) -> Expression:
    """Return the sum ``e`` with one function for all its inverse functions, or with another for each."""
    terms = [term for term in summands(e) if operation(coefficient(term)[1]) in ANGLES | LOGARITHMS]
    whole = total(terms)
    form = _as_one_function(whole, oracle)
    if form is whole and len(terms) > 1:
        form = total(_as_one_function(term, oracle) for term in terms)
    return e - whole + form


def _as_one_function(e: Expression, oracle: Oracle) -> Expression:
    r"""Return a sum `e` of angles or of logarithms as `k\,f^{-1}(f(e/k))`, for an `f` with which that is shorter."""
    terms = [coefficient(term) for term in summands(e)]
    if (len(terms) < 2 and size(e) < SHORT) or size(e) > LONG or sum(abs(k) for k, _ in terms) > 4 * content(e):
        return e
    if not all(
        is_algebraic(atom.operands()[0]) and oracle.is_number(atom) and oracle.is_real(atom) for _, atom in terms
    ):
        return e
    forms = [e]
    for multiple, name in _inverse_functions([atom for _, atom in terms], oracle):
        unit = multiple * content(e)
        with suppress(Undecided):  # The tangent may have a pole.
            u = _direct_function(name, normal(e / content(e)), multiple, Values(oracle))
            u = short_radical(shortest([u, normal(u), factored(u)]), oracle)
            form = _log(u) if name == "log" else by_parity(name, u, getattr(sage.all, name))
            turns = rational_multiple_of(e / unit - form, [pi], oracle) if size(form) < size(e) else None
            if turns is not None:
                forms.append(unit * form + unit * turns)
    return plainest([e, shortest(forms)]) if oracle.is_symbolic(e) else min(forms, key=size)


def _direct_function(name: str, e: Expression, divisor: int, values: Values) -> Expression:
    """Return the function of which ``name`` is the inverse at ``e/divisor``, with as low a root as can be."""
    if name not in ("arcsinh", "arctanh"):
        return values.apply(INVERSIONS[name].of, e / divisor)
    w = values.apply("exp", e) ** (INVERSIONS[name].scale * ONE / divisor)
    return (w - 1 / w) / 2 if name == "arcsinh" else (w - 1) / (w + 1)


def _inverse_functions(atoms: list[Expression], oracle: Oracle) -> list[tuple[int, str]]:
    """Return the multiples of inverse functions that may stand for a sum of the ``atoms``, with no new branch point."""
    is_angle, product = operation(atoms[0]) in ANGLES, prod(atoms)
    if not oracle.is_symbolic(product):
        is_mixed = len(atoms) > 1 and any(operation(atom) != "log" for atom in atoms)
        return [(1, "arctan" if is_angle else "log")] if is_mixed else []
    has_radicals = has_roots(product, oracle.is_symbolic)
    if is_angle:
        return [(1, "arcsin")] if has_radicals and len(atoms) == 1 else []
    if len(atoms) > 2:
        return []
    with_roots = [(1, "arcsinh"), (2, "arcsinh"), (4, "arctanh")] if has_radicals else []
    return [(1, "log"), (2, "arctanh"), *with_roots]
