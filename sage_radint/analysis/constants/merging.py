r"""
Like terms that are written differently, and products of roots, put together.
"""

from sage.all import Expression, exp, prod

from sage_radint.analysis.constants.algebraic import is_proved_zero, nearby_rational
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.constants.surds import normal
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import distinct, is_atomic
from sage_radint.expressions.size import shortest, size
from sage_radint.expressions.terms import (
    ONE,
    Key,
    as_power,
    factors,
    operation,
    rational,
    summands,
    total,
    with_operands,
)

_LOGARITHMIC = ("arcsinh", "arccosh", "arctanh")


def hyperbolic_atoms(e: Expression) -> list[Expression]:
    r"""
    Return the inverse hyperbolic functions that are factors of terms of ``e``, the shortest first.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.merging import hyperbolic_atoms
        sage: hyperbolic_atoms(pi*arctanh(sqrt(1/3)) + arcsinh(1) + log(2))
        [arcsinh(1), arctanh(sqrt(1/3))]
    """
    atoms = distinct(f for term in summands(e) for f in factors(term) if operation(f) in _LOGARITHMIC)
    return sorted(atoms, key=lambda atom: (size(atom), str(atom)))


def in_logarithms(e: Expression, oracle: Oracle) -> Expression:
    r"""
    Return the sum ``e`` with logarithms for the inverse hyperbolic functions among the factors of its terms.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.merging import Oracle, in_logarithms
        sage: in_logarithms(arcsinh(1) + log(sqrt(2) + 1), Oracle(x))
        2*log(sqrt(2) + 1)
    """
    return _replaced(e, {Key(atom): _logarithm(atom, oracle) for atom in hyperbolic_atoms(e)})


def in_atoms(e: Expression, atoms: list[Expression], oracle: Oracle) -> Expression:
    r"""
    Return the sum ``e`` with a multiple of one of the inverse hyperbolic ``atoms`` for each logarithm that is one.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.merging import Oracle, in_atoms
        sage: in_atoms(log(2*sqrt(2) + 3) + log(3), [arcsinh(1)], Oracle(x))
        2*arcsinh(1) + log(3)
    """
    images = {}
    for logarithm in (f for term in summands(e) for f in factors(term) if operation(f) == "log"):
        for atom in atoms[::-1]:
            if (multiple := _ratio(logarithm, atom, oracle)) is not None:
                images[Key(logarithm)] = shortest([logarithm / multiple, atom]) * multiple
    return _replaced(e, images)


def _ratio(logarithm: Expression, atom: Expression, oracle: Oracle) -> object:
    if oracle.is_number(logarithm + atom):
        multiple = nearby_rational(oracle.ball(logarithm) / oracle.ball(atom), 12)
        is_proved = multiple and is_proved_zero(logarithm.operands()[0] - exp(multiple * atom, hold=True), oracle)
        return multiple if is_proved else None
    return rational(logarithm / _logarithm(atom, oracle))


def _logarithm(atom: Expression, oracle: Oracle) -> Expression:
    return Values(oracle).by_logarithms(operation(atom), atom.operands()[0])


def _replaced(e: Expression, images: dict[Key, Expression]) -> Expression:
    if not images:
        return e
    return normal(total(prod((images.get(Key(f), f) for f in factors(term)), ONE) for term in summands(e)))


def with_joined_roots(e: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``e`` with one root for each product of like roots of positive sums, where that is no longer.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.merging import Oracle, with_joined_roots
        sage: a, b = var("a b")
        sage: with assuming(a > b, b > 0):
        ....:     with_joined_roots(pi/(sqrt(a + b)*sqrt(a - b)), Oracle(x, {"a": 2, "b": 1}))
        pi/sqrt(a^2 - b^2)
    """
    if is_atomic(e):
        return e
    old = e.operands()
    e = with_operands(e, old, [with_joined_roots(operand, oracle) for operand in old])
    groups: dict[object, list[Expression]] = {}
    for base, exponent in map(as_power, factors(e)):
        if not exponent.is_integer() and not base.is_numeric() and oracle.prover().weak_sign(base) == 1:
            groups.setdefault(exponent, []).append(base)
    for exponent, bases in groups.items():
        if len(bases) > 1:
            split = prod((base**exponent for base in bases), ONE)
            joined = shortest([prod(bases, ONE), normal(prod(bases, ONE))]) ** exponent
            e = e / split * joined if size(joined) <= size(split) else e
    return e
