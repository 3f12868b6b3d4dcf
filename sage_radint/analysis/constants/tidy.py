r"""
The shortest of several forms of a value.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from typing import Any

from sage.all import SR, ZZ, Expression, I, exp, gcd, log, pi, prod

from sage_radint.analysis.constants.algebraic import is_proved_zero, minimal_polynomial, nearby_rational
from sage_radint.analysis.constants.identities import in_sines_and_cosines, pythagorean
from sage_radint.analysis.constants.merging import hyperbolic_atoms, in_atoms, in_logarithms, with_joined_roots
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import bits, content, denested, normal, prime_powers, rational_logarithm, surd
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import collected
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import INVERSIONS
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.size import shortest, size
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    Key,
    as_power,
    coefficient,
    factors,
    operation,
    rational,
    subexpressions,
    summands,
    total,
)

#: The sizes beyond which a value is only put in normal form, and angles are not added into one.
LARGEST, LARGEST_MERGED = 1500, 60
#: The operations in a sum over roots that may be recognised by its digits.
RECOGNISED = {"", "+", "*", "^", "log", "arctan", "root_sum"}
Group = list[tuple[Expression, Expression]]


def tidy(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` in a short form, with no ``I`` if it is real.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.tidy import tidy
        sage: tidy(arctan(1/2) + arctan(1/3) + log(sqrt(2) + 1) - log(sqrt(2) - 1), Oracle(x))
        1/4*pi + 2*log(sqrt(2) + 1)
        sage: tidy((1 + I)*log(12) - I*log(3) - 2*I*log(2), Oracle(x))
        log(12)
    """
    values = Values(oracle)
    if (short := _recognised(value, oracle)) is not None:
        return short
    if (pair := values.parts(value)) is None:
        return _shortest(value, values)
    real, imag = (ZERO if oracle.known_sign(part) == 0 else _shortest(part, values) for part in pair)
    return real + I * imag


def _recognised(e: Expression, oracle: Oracle) -> Expression | None:
    """Return the square root of a small rational, times 1 or `\\pi`, if the sum over roots ``e`` has that value."""
    parts, named = list(_parts(e)), [v for v in e.variables() if str(v) in oracle.named]
    if not oracle.is_number(e) or (len(named) < 2 and not any(operation(part) == "root_sum" for part in parts)):
        return None
    # Only exponentials and large numbers could make a difference so small that it passes for zero.
    if any(operation(part) not in RECOGNISED or (part.is_numeric() and bits(part) > 32) for part in parts):
        return None
    if any(operation(part) == "^" and abs(rational(part.operands()[1]) or 99) > 24 for part in parts):
        return None
    for unit in (ONE, SR(pi)):
        if (square := nearby_rational(oracle.ball(e / unit, 384) ** 2, 10**8)) is not None and square > 0:
            short = oracle.sampled_sign(e) * surd([(square, HALF)]) * unit
            if all(_is_small(minimal_polynomial(v, oracle)) for v in named) and oracle.is_zero(e - short):
                return short
    return None


def _parts(e: Expression) -> Iterator[Expression]:
    """Yield the subexpressions of ``e``, with symbols for the bound variables of its root sums."""
    for operand in root_sum.operands(e) if operation(e) == "root_sum" else e.operands():
        yield from _parts(operand)
    yield e


def _is_small(p: Any) -> bool:
    return p is not None and all(c.height().nbits() <= 64 for c in p)


def _shortest(e: Expression, values: Values) -> Expression:
    oracle = values.oracle
    form = normal(_reduced(normal(e), oracle))
    if size(form) <= LARGEST:
        form = _regrouped(form, "log", lambda group: _logarithms(group, values))
        form = _regrouped(form, "arctanh", lambda group: _hyperbolic_angles(group, values))
        form = _with_like_terms_merged(form, values)
        for name in ("arctan", "arcsin", "arccos"):
            form = _regrouped(form, name, lambda group: _angles(group, values))
        form = min(form, normal(in_sines_and_cosines(form)), pythagorean(form), key=size)
        groups = collected(form, lambda factor: operation(as_power(factor)[0]) not in ("", "+"))
        forms = [form, _combination(groups), *_over_one_denominator(form, oracle), *_as_rational(form, oracle)]
        form = shortest(with_joined_roots(each, oracle) for each in forms)
    return form if size(form) <= 1.5 * size(e) + 4 else e


def _with_like_terms_merged(e: Expression, values: Values) -> Expression:
    """Compare the inverse hyperbolic functions in ``e`` with each other and with its logarithms."""
    atoms, oracle = hyperbolic_atoms(e), values.oracle
    if not atoms or (len(atoms) == 1 and not e.has(log(SR.wild()))):
        return e
    form = _regrouped(in_logarithms(e, oracle), "log", lambda group: _logarithms(group, values, may_merge=False))
    return shortest([e, in_atoms(form, atoms, oracle)])


def _reduced(e: Expression, oracle: Oracle) -> Expression:
    """Reduce the powers of each named algebraic number modulo its minimal polynomial."""
    for symbol in e.variables():
        p = minimal_polynomial(symbol, oracle)
        if p is not None and e.is_polynomial(symbol) and e.degree(symbol) >= p.degree():
            e = total(c * (p.parent().gen() ** ZZ(k) % p)(symbol) for c, k in e.coefficients(symbol))
    return e


def _regrouped(e: Expression, name: str, rewrite: Callable[[Group], Expression]) -> Expression:
    """Rewrite each group of terms that are one constant times rational multiples of values of ``name``."""
    rest = ZERO
    groups: dict[Key, Group] = {}
    for term in summands(e):
        atoms = [factor for factor in factors(term) if operation(factor) == name]
        if len(atoms) == 1:
            multiple, common = coefficient(term / atoms[0])
            groups.setdefault(Key(common), []).append((SR(multiple), atoms[0]))
        else:
            rest += term
    for key, group in groups.items():
        checkpoint()
        rest += total(key.expression * term for term in summands(rewrite(group)))
    return rest


def _combination(group: Group) -> Expression:
    return total(multiple * atom for multiple, atom in group)


def _log(c: Expression) -> Expression:
    number = rational(c)
    if number is None and (root := denested(c)) is not None and size(root) < size(c):
        return 2 * _log(root)
    return log(c) if number is None else rational_logarithm(number)


def _log_of_root(square: Any) -> Expression:
    """Return half the logarithm of a positive rational, split into primes."""
    return total(k * rational_logarithm(p) / 2 for p, k in prime_powers(square))


def _logarithms(group: Group, values: Values, may_merge: bool = True) -> Expression:
    """Return the shortest of the sum as it is, split into primes and primitive sums, and under one logarithm."""
    oracle = values.oracle
    if any(oracle.known_sign(atom.operands()[0]) != 1 for _, atom in group):
        return _combination(group)
    split = ZERO
    for multiple, atom in group:
        square, c = _primitive(normal(atom.operands()[0]))
        split += multiple * (_log_of_root(square) + _log(c))
    split = _without_relations(normal(split), oracle)
    if not may_merge:
        return split
    forms = [_combination(group), split]
    terms = [coefficient(term) for term in summands(split)]
    if terms and all(operation(atom) == "log" for _, atom in terms):
        numbers = [(k, atom) for k, atom in terms if rational(atom.operands()[0]) is not None]
        others = [(k, atom) for k, atom in terms if rational(atom.operands()[0]) is None]
        forms += [_merged(terms), _merged(numbers) + _merged(others), _merged(numbers) + _combination(others)]
    return min(forms, key=size)


def _primitive(c: Expression) -> tuple[Any, Expression]:
    """Return a rational whose square root is the content of the sum ``c``, and the rest."""
    squares = [rational(normal(term**2)) for term in summands(c)]
    square = content(c) ** 2 if None in squares else gcd(squares)
    return square, normal(c / surd([(square, HALF)]))


def _merged(terms: Group) -> Expression:
    unit = gcd([k for k, _ in terms])
    if not terms or any(abs(k / unit) > (64 if atom.operands()[0].is_numeric() else 4) for k, atom in terms):
        return _combination(terms)
    product = prod((atom.operands()[0] ** ZZ(k / unit) for k, atom in terms), ONE)
    forms = [unit * _log(product), unit * _log(normal(product)), -unit * _log(normal(1 / product))]
    return min(forms, key=size)


def _without_relations(e: Expression, oracle: Oracle) -> Expression:
    """Remove a logarithm whose argument is the root of a rational times a small power of the argument of another."""
    atoms = [atom for term in summands(e) if operation(atom := coefficient(term)[1]) == "log"]
    atoms = [atom for atom in atoms if not atom.operands()[0].is_numeric()]
    for kept, dropped in combinations(sorted(atoms, key=lambda atom: (size(atom), _has_minus(atom))), 2):
        u, v = kept.operands()[0], dropped.operands()[0]
        for k in (-1, 1, -2, 2) if oracle.is_number(u * v) else ():
            square = nearby_rational(oracle.ball(v / u**k) ** 2, 10**8)
            if square and is_proved_zero(normal(v - surd([(square, HALF)]) * u**k), oracle):
                image = k * kept + _log_of_root(square)
                terms = [coefficient(term) for term in summands(e)]
                e = _combination([(c, image if atom.is_trivially_equal(dropped) else atom) for c, atom in terms])
                return _without_relations(normal(e), oracle)
    return e


def _has_minus(e: Expression) -> bool:
    return any((rational(part) or 0) < 0 for part in subexpressions(e))


def _hyperbolic_angles(group: Group, values: Values) -> Expression:
    arguments = [(k / 2, atom.operands()[0]) for k, atom in group]
    if any(rational(u) is None for _, u in arguments):
        return _combination(group)
    logarithms = [(k, log(INVERSIONS["arctanh"].exponential(u), hold=True)) for k, u in arguments]
    return min(_logarithms(logarithms, values), _combination(group), key=size)


def _angles(group: Group, values: Values) -> Expression:
    """Return a multiple of `\\pi` for a sum of angles that is one, and otherwise try to write it as one angle."""
    oracle, given = values.oracle, _combination(group)
    if len(group) < 2 or not oracle.is_number(given):
        return given
    unit = gcd([rational(k) for k, _ in group])
    angle = normal(given / unit)
    turns = nearby_rational(oracle.ball(angle / pi), 120)
    if turns is not None and is_proved_zero(exp(I * (angle - turns * pi), hold=True) - 1, oracle):
        return unit * turns * pi
    is_short = size(given) <= LARGEST_MERGED and sum(abs(rational(k) / unit) for k, _ in group) <= 4
    if not is_short or oracle.is_zero(values.apply("cos", angle)):
        return given
    single = values.apply("arctan", normal(values.apply("tan", angle)))
    turns = nearby_rational(oracle.ball((angle - single) / pi), 1)
    return given if turns is None else min(given, unit * single + unit * turns * pi, key=size)


def _over_one_denominator(e: Expression, oracle: Oracle) -> list[Expression]:
    """Return ``e`` as one fraction, if it has parameters and Sage keeps its value."""
    if not oracle.is_symbolic(e) or size(e) > LARGEST / 5:
        return []
    top, bottom = e.numerator_denominator()
    form = normal(top) / bottom
    return [form] if oracle.vanishes(form - e) else []


def _as_rational(e: Expression, oracle: Oracle) -> list[Expression]:
    if not oracle.is_number(e) or (number := nearby_rational(oracle.ball(e, 384), 10**12)) is None:
        return []
    return [SR(number)] if is_proved_zero(e - number, oracle) else []
