r"""
The values of the parameters at which a generic answer fails.

It fails where a denominator vanishes for all `x`, or where a logand does on some branch. The second happens at the
zeros of the content of the logand's norm, which is found as the gcd of its values at a few points.

A proof fails where the remainder vanishes, or where its poles and branch points meet or go to infinity.

The user's constants may be related. An answer then holds if nothing that it divides by vanishes. A proof holds if they
occur only in nonzero factors of the generators' derivatives, which rescale the variable and nothing else.
"""

import operator
from collections.abc import Iterator, Sequence
from itertools import combinations

from sage.all import QQ, SR, ZZ, gcd
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_radint.expressions.numerics import check_antiderivative, check_equal
from sage_radint.expressions.terms import Key, as_power, operation, subexpressions
from sage_radint.fields.element import Element
from sage_radint.fields.polynomials import Polynomial, Space, factor
from sage_radint.fields.support import generators_of, radicals_of
from sage_radint.parallel.inconsistency import Inconsistency
from sage_radint.parallel.primitive import Arctanh, CurveLogarithms, Logarithm
from sage_radint.reduction.change import changes_to
from sage_radint.reduction.integral import Integral, Part, Witness
from sage_radint.symbolic.answer import Piece
from sage_radint.symbolic.reading.independence import is_nonzero
from sage_radint.symbolic.reading.reader import Reading
from sage_radint.symbolic.spelling import Expression
from sage_radint.symbolic.writing import write_element
from sage_radint.units.cartier import CartierObstruction
from sage_radint.units.torsion import TorsionObstruction

POINTS = (2, 3, 7, -5)


def conditions(
    expressions: list[Expression], pieces: Sequence[Piece], x: Expression, witness: Witness | None = None
) -> list[Expression]:
    r"""
    Return what must not vanish for ``expressions`` to be defined, and for the logarithms of ``pieces`` to be,
    and for the proof of ``witness`` to hold.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import conditions
        sage: a, b = var("a b")
        sage: conditions([sqrt(x)/(2*(a - b)*sqrt(a))], [], x)
        [a, a - b]
    """
    symbols = {repr(a) for e in expressions for a in e.variables()}
    found = [c for e in expressions for below in _denominators(e) for c in _bases(below) if not c.has(x)]
    for piece in pieces:
        tower = piece.spelling.tower
        primes = critical_primes(piece.part)
        if witness and witness.term.tower is tower:
            primes += _proof_primes(witness)
        found += [c for p in primes for c in vanishing_factors(write_element(tower(p), piece.spelling), x)]
    distinct: dict[frozenset[Key], Expression] = {}
    for c in (prime for whole in found for prime in _primes(whole)):
        if any(repr(a) in symbols for a in c.variables()):
            distinct.setdefault(frozenset({Key(c.expand()), Key((-c).expand())}), c)
    return sorted(distinct.values(), key=lambda c: (len(str(c)), str(c)))


def vanishing_factors(c: Expression, x: Expression) -> list[Expression]:
    r"""
    Return the factors by which a constant, or a locally constant function, can vanish on a whole region.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import vanishing_factors
        sage: n = var("n"); vanishing_factors((log(exp(x)) - x)*x^n/(2*x)^n, x)
        [x - log(e^x)]
    """
    return [g for g in _bases(c) if g.variables() and (not g.has(x) or check_antiderivative(SR(1), g + x, x))]


def has_endless_exceptions(witness: Witness, pieces: Sequence[Piece]) -> bool:
    r"""
    Return whether a proof for generic parameters may fail at infinitely many values, which no conditions can list.

    That happens where a divisor may become torsion, an exponent whole, or two generators dependent.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: a = var("a"); "infinitely many" in decide(1/((x - a)*sqrt(x^3 + 1)), x).reason
        True
    """
    (spelling,) = (piece.spelling for piece in pieces if piece.spelling.tower is witness.term.tower)
    tower, term = spelling.tower, witness.term
    if isinstance(witness.proof, Inconsistency):
        return False
    if isinstance(witness.proof, (CartierObstruction, TorsionObstruction)):
        primes = [*witness.proof.r.factored().powers, *witness.proof.curve.multiplicities]
        return any(p.degree(a) > 0 for p in primes if not tower.space.is_constant(p) for a in tower.space.parameters)
    generators = [i for i in generators_of(term) if i]
    parametric = [i for i in generators if any(map(tower.derivatives[i].involves, tower.space.parameters))]
    is_power = any(spelling.variables[tower.space.generators[i]].operator() is operator.pow for i in parametric)
    return is_power or (bool(parametric) and len(generators) > 1)


def _proof_primes(witness: Witness) -> list[Polynomial]:
    """Return polynomials in the parameters, away from whose zeros the term of ``witness`` keeps its shape."""
    tower = witness.term.tower
    space = tower.space
    if not space.parameters:
        return []
    terms = [r.cancelled() for r in witness.term.terms.values()]
    radicands = [r for j in radicals_of([witness.term]) for r in tower.radicals[j].radicand.terms.values()]
    sources = [tower, *(change.source for change in changes_to(tower))]
    rates = [r.cancelled() for source in sources for rate in source.derivatives for r in rate.terms.values()]
    values = [_leading(p, space) for r in (*terms, *radicands, *rates) for p in (r.cofactor, *r.powers)]
    branches = list(dict.fromkeys(p for r in radicands for p in r.powers))
    poles = list(dict.fromkeys(p for r in terms for p, e in r.powers.items() if e < 0 and p not in branches))
    for t in space.generators:
        points = [p for p in (*branches, *poles) if 0 < p.degree(t) == sum(p.degrees()[: space.n])]
        values += [p.resultant(p.derivative(t), t) for p in points if p.degree(t) > 1]
        values += [p.resultant(q, t) for p, q in combinations(points, 2)]
        if not isinstance(witness.proof, Inconsistency):  # That proof holds whatever the residues are.
            zeros = [q for r in terms if (q := r.numerator()).degree(t) > 0]
            values += [_leading(p.resultant(q, t), space) for p in points if p in poles for q in zeros]
    return [p for value in values if value for p in factor(value)[1]]


def _leading(f: Polynomial, space: Space) -> Polynomial:
    coefficients = space.coefficients(f)
    return coefficients[max(coefficients)] if coefficients else f


def critical_primes(part: Part) -> list[Polynomial]:
    r"""
    Return the polynomials in the parameters at whose zeros a denominator or a logand of ``part`` vanishes for all `x`.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: from sage_radint.symbolic.conditions import critical_primes
        sage: a = var("a"); piece, = decide(1/sqrt(x^2 + a), x).certificate.pieces
        sage: critical_primes(piece.part)
        [a]
    """
    space, logarithms = part.integrand.tower.space, part.primitive.logarithms
    if not space.parameters:
        return []
    elements = [part.primitive.element, part.remainder, *(logarithm.coefficient for logarithm in logarithms)]
    functions = [r for element in elements for r in element.terms.values()]
    functions += [total.kappa for each in logarithms if isinstance(each, CurveLogarithms) for total in each.sums]
    primes = [p for r in functions for p, e in r.cancelled().powers.items() if e < 0 and space.is_constant(p)]
    primes += [p for logarithm in logarithms for f in _degenerations(logarithm) if f for p in factor(f)[1]]
    # A new generator such as x + sqrt(x^2 + b) vanishes on one branch at b = 0.
    meanings = [change.meaning for change in changes_to(part.integrand.tower)]
    primes += [p for u in meanings if len(u.terms) > 1 for p in factor(_content(u, space))[1]]
    return list(dict.fromkeys(primes))


def _denominators(e: Expression, bound: Expression = None) -> Iterator[Expression]:
    """Yield the bases of the negative powers in ``e``, but for those with the variable of a ``root_sum``."""
    operands = [SR(operand) for operand in e.operands()]
    if operation(e) == "root_sum":
        bound = operands[2]
    is_reciprocal = e.operator() is operator.pow and operands[1].is_numeric() and operands[1].is_negative()
    if is_reciprocal and (bound is None or not e.has(bound)):
        yield operands[0]
    for operand in operands:
        yield from _denominators(operand, bound)


def _primes(c: Expression) -> list[Expression]:
    """Return the irreducible factors of a polynomial over the rationals, and any other expression whole."""
    if c.operator() is not add_vararg or not c.variables() or not c.is_rational_expression():
        return [c]
    try:
        return [SR(p) for p, _ in c.polynomial(QQ).factor()]
    except TypeError:
        return [c]


def _bases(e: Expression) -> Iterator[Expression]:
    if e.operator() is mul_vararg:
        for operand in e.operands():
            yield from _bases(operand)
    elif e.operator() is operator.pow:
        if not e.operands()[1].is_negative():
            yield from _bases(e.operands()[0])
    elif operation(e) != "exp":
        yield e


def _degenerations(logarithm: Logarithm | Arctanh | CurveLogarithms) -> Iterator[Polynomial]:
    """Yield polynomials in the parameters that vanish where a logand does."""
    if isinstance(logarithm, CurveLogarithms):
        curve = logarithm.curve
        x, z = curve.x, curve.space.z
        for total in logarithm.sums:
            values = []
            for point in (point for point in map(ZZ, POINTS) if curve.q.subs({x: point})):
                # Once x has a value, its variable is free to stand for gamma*y.
                denominators = [curve.basis_denominator(i).numerator().subs({x: point}) for i in range(curve.m)]
                terms = zip(total.u, denominators, strict=True)
                u = sum(u.subs({x: point}) * (denominators[-1] // e) * x**i for i, (u, e) in enumerate(terms))
                norm = u.resultant(x**curve.m - z * curve.q.subs({x: point}), x)
                values.append(norm.resultant(total.h, z))
            yield gcd(values) if values else x**0
            yield total.h.subs({z: 0})
        return
    u = logarithm.argument
    yield _content(u if isinstance(logarithm, Logarithm) else 1 - u * u * logarithm.d, u.tower.space)


def _content(u: Element, space: Space) -> Polynomial:
    return gcd(list(space.coefficients(u.adjugate()[1].cancelled().numerator()).values()))


def uncertain_divisors(integral: Integral, reading: Reading) -> list[Expression]:
    r"""
    Return the constants that ``integral`` needs to be nonzero, and that hold a possibly related parameter.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import uncertain_divisors
        sage: from sage_radint.symbolic.integration import integrate_expression
        sage: a = var("a"); reduced = integrate_expression(exp(abs(a)*x), x).reduced
        sage: uncertain_divisors(reduced.integral, reduced.reading)
        [abs(a)]
    """
    forms = [integral, integral.alternative] if integral.alternative else [integral]
    primes = dict.fromkeys(p for form in forms for part in form.parts for p in critical_primes(part))
    return [_written(p, reading) for p in primes if _is_related(p, reading)]


def vanishes(c: Expression, x: Expression) -> bool:
    r"""
    Return whether the constant ``c`` is seen to be zero at every sample of the parameters.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import vanishes
        sage: a = var("a"); vanishes(sin(a)^2 + cos(a)^2 - 1, x), vanishes(sin(a), x)
        (True, False)
    """
    return check_equal(c + 1, SR(1), x) is True and check_equal(c, SR(0), x) is not False


def is_degenerate(f: Expression, x: Expression) -> bool:
    r"""
    Return whether a constant under a root in ``f`` is seen to vanish, so that the generic curve is not that of ``f``.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import is_degenerate
        sage: a = var("a"); [is_degenerate(sqrt(c*x^3 + x + 1), x) for c in (sin(a)^2 + cos(a)^2 - 1, sin(a))]
        [True, False]
    """
    roots = [e for e in subexpressions(f) if e.has(x) and as_power(e)[1].denominator() > 1]
    return any(vanishes(c, x) for root in roots for c in subexpressions(root) if c.variables() and not c.has(x))


def varies_with_a_parameter(local: Expression, x: Expression) -> bool:
    r"""
    Return whether a locally constant function varies with some parameter, and so is zero only at special values.

    EXAMPLES::

        sage: from sage_radint.symbolic.conditions import varies_with_a_parameter
        sage: a = var("a"); [varies_with_a_parameter(log(c*x) - log(x), x) for c in (a, -1)]
        [True, False]
    """
    symbols = [a for a in local.variables() if repr(a) != repr(x)]
    return any(check_antiderivative(SR(0), local, a) is False for a in symbols)


def is_sure(integral: Integral, reading: Reading) -> bool:
    r"""
    Return whether the proof that ``integral`` is not elementary holds whatever relations its constants have.

    EXAMPLES::

        sage: from sage_radint import decide
        sage: a = var("a"); [decide(sqrt(cos(c*x)), x).status for c in (pi + e, abs(a) - a)]
        ['nonelementary', 'unknown']
    """
    related, tower = reading.constants.possibly_related, reading.element.tower
    if any(part.remainder.involves(a) for part in integral.parts for a in related):
        return False
    for i in generators_of(reading.element) if related else ():
        derivative = tower.derivatives[i]
        if not any(map(derivative.involves, related)):
            continue
        (monomial, r), *others = derivative.terms.items()
        if others or any(map(tower.monomial(monomial).involves, related)):
            return False
        for p in r.factored().powers:
            if not _is_related(p, reading):
                continue
            if not tower.space.is_constant(p) or not is_nonzero(reading.constants.tree.node(_written(p, reading))):
                return False
    return True


def _is_related(p: Polynomial, reading: Reading) -> bool:
    return any(p.degree(a) > 0 for a in reading.constants.possibly_related)


def _written(p: Polynomial, reading: Reading) -> Expression:
    return write_element(reading.spelling.tower(p), reading.spelling)
