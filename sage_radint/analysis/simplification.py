r"""
Short forms that a value has for parameters near their sample.

The sample is generic, so what is seen to be constant or algebraic there is so nearby. The conditions that are found
afterwards tell how far the new form holds.
"""

from collections.abc import Iterable
from contextlib import suppress

from sage.all import SR, Expression, I, arcsin, arcsinh, arctanh, log, pi, prod

from sage_radint.analysis.constants.algebraic import nearby_rational
from sage_radint.analysis.constants.identities import CIRCULAR, by_parity
from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
from sage_radint.analysis.constants.surds import normal, polynomial_factors
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.parts import arguments_of, collected, has_roots, is_atomic
from sage_radint.analysis.singularities.elimination import Elimination
from sage_radint.control.errors import Undecided
from sage_radint.expressions.functions import INVERSIONS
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
    subexpressions,
    summands,
    total,
)

#: The largest denominator of a rational that is recognised, and the size of the longest value that is looked at.
LARGEST_DENOMINATOR, LONGEST = 120, 1500
#: The share of their size to which logarithms must shrink, to be written as another function.
SHRUNK = 0.6


def near_sample(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return ``value`` with numbers for its constant parts, and with one root for a sum of roots where that is shorter.

    EXAMPLES::

        sage: from sage_radint.analysis.simplification import Oracle, near_sample
        sage: a = var("a")
        sage: oracle = Oracle(x, {"a": 2 + 3^-20})
        sage: near_sample(arctan(a) + arctan(1/a), oracle)
        1/2*pi
        sage: near_sample(sqrt(a + sqrt(a^2 - 4)) + sqrt(a - sqrt(a^2 - 4)), oracle)
        sqrt(2*a + 4)
    """
    if not oracle.is_symbolic(value) or any(v.is_integer() for v in value.variables()) or size(value) > LONGEST:
        return value
    value = _with_constants(value, oracle)
    if any(_is_complex(part, oracle) for part in subexpressions(value)):
        local = Values(LocalOracle(oracle))
        real, imag = local.parts(value := local.of(_with_split_logarithms(value, oracle))) or (value, ZERO)
        value = real if oracle.is_zero(imag) else real + I * imag
    groups = collected(_with_constant_angles(value, oracle), lambda factor: not _is_algebraic(factor))
    form = total(_algebraic(c, oracle) * _simpler_angles(atom, oracle) for atom, c in groups)
    return shortest([value, form, normal(form)])


def as_linear_angle(phi: Expression, angles: Iterable[Expression], oracle: Oracle) -> Expression:
    r"""
    Return ``phi`` as a multiple of `\pi` plus a multiple of one of the ``angles``, if it is that near the sample.

    EXAMPLES::

        sage: from sage_radint.analysis.simplification import Oracle, as_linear_angle
        sage: t = var("t")
        sage: as_linear_angle(arctan(cot(t/2)), [t], Oracle(x, {"t": 1 + 3^-20}))
        1/2*pi - 1/2*t
    """
    for part in (ZERO, *(k * angle for angle in angles for k in (1, -1, HALF, -HALF, 2, -2))):
        if (turns := _constant(phi - part, oracle, (SR(pi),))) is not None:
            return part + turns
    return phi


def _is_complex(e: Expression, oracle: Oracle) -> bool:
    """Return whether ``e`` is a root or a function of the parameters that is not real."""
    if operation(e) in ("", "+", "*") or e.operator() is tuple:
        return False
    return all(str(v) in oracle.sample for v in e.variables()) and oracle.is_symbolic(e) and not oracle.is_real(e)


def _with_split_logarithms(value: Expression, oracle: Oracle) -> Expression:
    """Split the logarithms of complex products, whose arguments would else be multiple angles with more jumps."""
    images = {}
    for part in subexpressions(value):
        if operation(part) == "log" and operation(u := part.operands()[0]) == "*" and _is_complex(part, oracle):
            split = total(k * log(base) for base, k in map(as_power, factors(u)))
            if (turns := _constant(part - split, oracle, (I * pi,))) is not None:
                images[part] = split + turns
    return value.subs(images) if images else value


def _simpler_angles(term: Expression, oracle: Oracle) -> Expression:
    return prod((_by_sine(_undone(factor, oracle), oracle) for factor in factors(term)), ONE)


def _undone(atom: Expression, oracle: Oracle) -> Expression:
    """Return an inverse function of circular functions by their angle, if it can be."""
    if operation(atom) not in ("arctan", "arcsin", "arccos") or not oracle.is_symbolic(atom):
        return atom
    return as_linear_angle(atom, filter(oracle.is_symbolic, arguments_of(atom, CIRCULAR)), oracle)


def _by_sine(atom: Expression, oracle: Oracle) -> Expression:
    """Return an ``arctan`` or an ``arctanh`` of radicals as an ``arcsin`` or an ``arcsinh``, if that is far shorter."""
    name = operation(atom)
    if name not in ("arctan", "arctanh") or not _is_algebraic(u := atom.operands()[0]) or not oracle.is_symbolic(u):
        return atom
    if not has_roots(u, Expression.variables):
        return atom
    function, sign = (arcsin, 1) if name == "arctan" else (arcsinh, -1)
    form = function(_algebraic(u / (1 + sign * u * u) ** HALF, oracle))
    return form if size(form) + 3 < size(atom) and oracle.is_zero(form - atom) else atom


def _constant(e: Expression, oracle: Oracle, units: tuple[Expression, ...] = (ONE,)) -> Expression | None:
    """Return the small rational multiple of one of the ``units`` that ``e`` equals at the sample, if there is one."""
    for unit in units:
        multiple = nearby_rational(oracle.ball(e, 192) / oracle.ball(unit, 192), LARGEST_DENOMINATOR)
        with suppress(Undecided):
            if multiple is not None and oracle.is_zero(e - multiple * unit):
                return multiple * unit
    return None


def _with_constants(e: Expression, oracle: Oracle) -> Expression:
    """Put numbers for the sums and arguments in ``e`` that are constant."""
    name = operation(e)
    if is_atomic(e) or not oracle.is_symbolic(e):
        return e
    if (number := _constant(e, oracle, (ONE, SR(I), SR(pi), I * pi))) is not None:
        return number
    old = e.operands()
    new = [_with_constants(operand, oracle) for operand in old]
    if all(u is v for u, v in zip(old, new, strict=True)):
        return e
    if name == "^":
        return Values(oracle).power(*new)
    return Values(oracle).apply(name, new[0], e.operator()) if len(new) == 1 else e.operator()(*new)


def _is_algebraic(factor: Expression) -> bool:
    parts = (part for part in subexpressions(factor) if not part.is_numeric())
    return all(part.is_symbol() or operation(part) in ("+", "*") or as_power(part)[1] != 1 for part in parts)


def _with_constant_angles(value: Expression, oracle: Oracle) -> Expression:
    r"""Replace the inverse functions with one coefficient, up to a number, if they add up to a multiple of `\pi`."""
    groups: dict[Key, Expression] = {}
    rest = ZERO
    for term in summands(normal(value)):
        if sum(operation(factor) in INVERSIONS for factor in factors(term)) != 1:
            rest += term
            continue
        common = prod((f for f in factors(term) if not f.is_numeric() and operation(f) not in INVERSIONS), ONE)
        groups[Key(common)] = groups.get(Key(common), ZERO) + term / common
    for key, angle in groups.items():
        constant = _constant(angle, oracle, (SR(pi), I * pi)) if oracle.is_symbolic(angle) else None
        if constant is None:
            logarithms = total(term for term in summands(angle) if operation(coefficient(term)[1]) == "log")
            angle = _with_like_angles_merged(angle - logarithms + _as_one_function(logarithms, oracle), oracle)
        rest += key.expression * (angle if constant is None else constant)
    return rest


def _as_one_function(angle: Expression, oracle: Oracle) -> Expression:
    """Return one or two logarithms of sums with radicals as the ``arcsinh`` or ``arctanh`` of one root, if they are."""
    terms = [coefficient(term) for term in summands(angle)]
    if not 1 <= len(terms) <= 2 or any(operation(atom) != "log" or abs(k) != abs(terms[0][0]) for k, atom in terms):
        return angle
    unit = abs(terms[0][0])
    u = prod((atom.operands()[0] ** (k / unit) for k, atom in terms), ONE)
    if not _is_algebraic(u) or not has_roots(u, oracle.is_symbolic):
        return angle
    root = u**HALF
    arguments = [(1, arcsinh, (u - 1 / u) / 2), (2, arcsinh, (root - 1 / root) / 2)]
    arguments += [(2, arctanh, (u - 1) / (u + 1)), (4, arctanh, (root - 1) / (root + 1))]
    form = shortest(unit * k * by_parity(str(g), _algebraic(v, oracle), g) for k, g, v in arguments)
    return form if size(form) < SHRUNK * size(angle) and oracle.is_zero(form - angle) else angle


def _with_like_angles_merged(angle: Expression, oracle: Oracle) -> Expression:
    """Write each inverse function in the sum ``angle`` by the shortest of which it is a rational multiple."""
    terms = sorted((coefficient(term) for term in summands(angle)), key=lambda term: size(term[1]))
    merged = ZERO
    for j, (k, atom) in enumerate(terms):
        multiples = (_constant(atom, oracle, (other,)) for _, other in terms[:j] if oracle.is_symbolic(atom))
        merged += k * next((multiple for multiple in multiples if multiple is not None), atom)
    return merged


def _algebraic(c: Expression, oracle: Oracle) -> Expression:
    """Return the algebraic function ``c`` as one root of a rational function, if it is that and is shorter so."""
    if not oracle.is_symbolic(c) or any(str(v) in oracle.named for v in c.variables()):
        return c
    if (number := _constant(c, oracle)) is not None:
        return number
    if not has_roots(c, lambda root: True) or size(c) > LONGEST / 5:
        return c
    with suppress(Undecided):
        for constant, *middle, leading in Elimination(c - oracle.x, oracle).polynomials_in_variable():
            index = len(middle) + 1
            if all(m.is_trivial_zero() for m in middle) and oracle.is_zero(leading * c**index + constant):
                root = _root(-constant, leading, index, oracle)
                phase = _constant(c / root, oracle, (ONE, SR(I)))
                if phase is not None and size(phase * root) < size(c):
                    return phase * root
    return c


def _root(top: Expression, bottom: Expression, index: int, oracle: Oracle) -> Expression:
    """Return the positive root of the modulus of a quotient of polynomials, with whole powers outside."""
    outside, inside = ONE, [ONE, ONE]
    for k, half in enumerate((top, bottom)):
        for p, multiplicity in polynomial_factors(half.expand()) or [(half, 1)]:
            positive = oracle.sampled_sign(p) * p
            outside *= positive ** ((1 - 2 * k) * (multiplicity // index))
            inside[k] *= positive ** (multiplicity % index)
    values = Values(oracle)
    return outside * values.power(inside[0].expand(), ONE / index) / values.power(inside[1].expand(), ONE / index)
