r"""
The name of a hypergeometric series or of a Mellin-Barnes integral: a base case, and the contiguous steps from it.

Most base cases are functions of the table, or pairs of them, and get their parameters from their own transforms.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import groupby, permutations, product
from operator import mul
from typing import Any, NamedTuple

import sage.all as s
from sage.all import QQ, SR, Expression, exp, gamma, hypergeometric, log, matrix, pi, prod, sqrt
from sage.functions.gamma import gamma_inc

from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.limits.local import rising
from sage_radint.control.clock import checkpoint
from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.contiguity import THETA, Steps, U
from sage_radint.definite.methods.mellin.factors import product_of
from sage_radint.definite.methods.mellin.laurent import mapped
from sage_radint.expressions.functions import TABLE, row_of
from sage_radint.expressions.functions.elementary import ROOT_PI
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    as_power,
    factors,
    factors_with_exponents,
    integer,
    nonpositive_integer,
    operation,
    rational,
    shortest,
    size,
    subexpressions,
    total,
)
from sage_radint.families.hypergeometric.identities import summed
from sage_radint.families.inert import INERT

#: The parameters of a closed form.
NU, MU = SR.symbol("radint_nu"), SR.symbol("radint_mu")
_OF_ORDER = (s.bessel_J, s.bessel_Y, s.bessel_I, s.bessel_K, s.struve_H, s.struve_L)
_series, _QUARTER = MeijerG.series, QQ((1, 4))
#: The most contiguous steps, and the most closed forms that are compared.
MOST_STEPS, MOST_FORMS = 14, 3
_SIGNS = (1, -1, 1, -1)


class BaseCase(NamedTuple):
    """The ``closed_form`` of the function ``g`` for a positive argument ``U``."""

    closed_form: Expression
    g: MeijerG


def _from_rows(e: Expression) -> BaseCase:
    """Return the case of a function, or of the product of two."""
    functions = [(TABLE[operation(base), base.nops()], base) for base, k in map(as_power, factors(e)) for _ in range(k)]
    first, *others = (row.mellin(*base.operands())[0] for row, base in functions if row.mellin)
    g = product_of(first, others[0], lambda z: QQ(z / U).sign()) if others else first
    assert g is not None
    return BaseCase(e, g)


def _elementary() -> list[BaseCase]:
    half = (1 + sqrt(1 - U)) / 2
    cases = [
        (exp(-U), MeijerG.of(U**2 / 4, [0, HALF], factor=1 / ROOT_PI)),
        ((1 - U) ** -NU, _series([NU], [], U)),
        ((exp(U) - 1) / U, _series([1], [2], U)),
        (log(1 - U), _series([1, 1], [2], U, -U)),
        (s.arcsin(U) / sqrt(1 - U**2), _series([1, 1], [3 * HALF], U**2, U)),
        (s.arcsinh(U) / sqrt(1 + U**2), _series([1, 1], [3 * HALF], -(U**2), U)),
        ((1 + sqrt(1 - U)) ** (-2 * NU), _series([NU, NU + HALF], [2 * NU + 1], U, 2 ** (-2 * NU))),
        ((1 + sqrt(1 - U)) ** (1 - 2 * NU) / sqrt(1 - U), _series([NU, NU + HALF], [2 * NU], U, 2 ** (1 - 2 * NU))),
        (s.cos(2 * NU * s.arcsin(U)), _series([NU, -NU], [HALF], U**2)),
        (s.cosh(2 * NU * s.arcsinh(U)), _series([NU, -NU], [HALF], -(U**2))),
        (log(half), _series([1, 1, 3 * HALF], [2, 2], U, -U / 4)),
        (s.arcsin(U) ** 2, _series([1, 1, 1], [3 * HALF, 2], U**2, U**2)),
        (s.arcsinh(U) ** 2, _series([1, 1, 1], [3 * HALF, 2], -(U**2), U**2)),
    ]
    for odd, function in enumerate((s.cos, s.sin)):
        sign, above, factor = 1 - 2 * odd, [NU + odd, NU + HALF], (2 * NU * U) ** odd
        powers = (1 - U) ** (-2 * NU) + sign * (1 + U) ** (-2 * NU)
        cases.append((powers, _series(above, [odd + HALF], U**2, 2 * factor)))
        cases.append(
            (function(2 * NU * s.arctan(U)) * (1 + U**2) ** -NU, _series(above, [odd + HALF], -(U**2), factor))
        )
    functions = (exp, s.cos, s.sin, s.cosh, s.sinh, s.arctan, s.arctanh, s.arcsin, s.arcsinh)
    return [*(_from_rows(function(U)) for function in functions), *(BaseCase(*case) for case in cases)]


def _special() -> list[BaseCase]:
    J, Y, In, K, H, L = (partial(f, hold=True) for f in _OF_ORDER)  # Sage would ask Maxima whether U is 0.
    lower, upper, kc = INERT[s.gamma_inc_lower], INERT[gamma_inc], INERT[s.elliptic_kc]
    tricomi = s.hypergeometric_U(NU, MU, U)
    products = [s.erf(U), s.erfi(U), exp(U**2) * s.erf(U), exp(-(U**2)) * s.erfi(U), s.erfc(U), exp(U**2) * s.erfc(U)]
    products += [s.exp_integral_e1(U), exp(U) * s.exp_integral_e1(U), s.sin_integral(U), s.sinh_integral(U)]
    products += [s.cos_integral(U), s.fresnel_sin(U), s.fresnel_cos(U), kc(U), INERT[s.elliptic_ec](U)]
    products += [function(NU, U) for function in (J, In, K, Y, H, L)]
    products += [exp(sign * U) * function(NU, U) for function in (In, K) for sign in (-1, 1)]
    products += [lower(NU, U), exp(U) * lower(NU, U), upper(NU, U), exp(U) * upper(NU, U), tricomi, exp(-U) * tricomi]
    products += [f(NU, U) * f(order, U) for f in (J, In) for order in (NU, -NU, MU)]
    products += [f(NU, U) * g(order, U) for f, g in ((In, K), (K, K)) for order in (NU, MU)] + [J(NU, U) * Y(NU, U)]
    constant, cosine, modulus = s.euler_gamma + log(U), s.cos(pi * NU), (1 - sqrt(1 - U)) / 2
    h = NU / 2
    cases = [
        (constant + s.exp_integral_e1(U), _series([1, 1], [2, 2], -U, U)),
        (s.Ei(U) - constant, _series([1, 1], [2, 2], U, U)),
        (constant - s.cos_integral(U), _series([1, 1], [2, 2, 3 * HALF], -(U**2) / 4, U**2 / 4)),
        (s.cosh_integral(U) - constant, _series([1, 1], [2, 2, 3 * HALF], U**2 / 4, U**2 / 4)),
        (kc(2 * U / (1 + U)) / sqrt(1 + U), _series([_QUARTER, 3 * _QUARTER], [1], U**2, pi / 2)),
        (kc(modulus), _series([_QUARTER, _QUARTER], [1], U, pi / 2)),
        (kc(modulus) / sqrt(1 - U), _series([3 * _QUARTER, 3 * _QUARTER], [1], U, pi / 2)),
        (kc(modulus) ** 2, _series([HALF] * 3, [1, 1], U, pi**2 / 4)),
        (H(NU, U) - Y(NU, U), MeijerG.of(U**2 / 4, [h + HALF, h, -h], [HALF - h], factor=cosine / pi**2)),
        (J(NU, U) ** 2 + Y(NU, U) ** 2, MeijerG.of(U**2, [0, NU, -NU], [HALF], factor=2 * cosine / ROOT_PI**5)),
    ]
    phase = pi * U**2 / 2
    fresnel = s.fresnel_cos(U) * s.cos(phase) + s.fresnel_sin(U) * s.sin(phase)
    auxiliary = s.cos_integral(U) * s.sin(U) + (pi / 2 - s.sin_integral(U)) * s.cos(U)
    cases.append((fresnel, _series([1], [3 * _QUARTER, 5 * _QUARTER], -(phase**2) / 4, U)))
    cases.append((auxiliary, MeijerG.of(U**2 / 4, [HALF, HALF, 0], [HALF], factor=1 / (2 * ROOT_PI))))
    for odd in (0, 1):
        factor = 2 * (U / 2) ** (NU + 2 * odd) / s.gamma(NU + 1 + odd)
        below = [odd + HALF, NU / 2 + 1, (NU + 1) / 2 + odd]
        cases.append((In(NU, U) + (-1) ** odd * J(NU, U), _series([], below, U**4 / 256, factor)))
    return [*map(_from_rows, products), *(BaseCase(*case) for case in cases)]


@cache
def base_cases() -> list[BaseCase]:
    r"""
    Return all the cases.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.naming import base_cases
        sage: [case.closed_form for case in base_cases() if case.g.shape == (2, 0, 0, 0)]
        [e^(-radint_u), bessel_K(radint_nu, radint_u)]
    """
    return [*_elementary(), *_special()]


def preference(e: Expression) -> tuple[bool, bool, int]:
    r"""
    Return what orders the forms of a value: a name wins over a series, an elementary form over both, and then size.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.naming import preference
        sage: preference(sin(x)/x + 1) < preference(erf(x)) < preference(hypergeometric([], [1], x))
        True
    """
    rows = [row for row in map(row_of, subexpressions(e)) if row and not row.is_elementary and row.name != "gamma"]
    return any(row.name == "hypergeometric" for row in rows), bool(rows), size(e)


def named_series(conditions: Conditions, above: Sequence[Any], below: Sequence[Any], y: Expression) -> Expression:
    r"""
    Return the hypergeometric series in ``y``, by its name if it has one.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.naming import named_series
        sage: k = var("k"); conditions = Conditions(Oracle(x, {"k": 2}, real={"k"}))
        sage: named_series(conditions, [], [2], -k^2/4), named_series(conditions, [1/2], [3/2], -k^2), conditions.facts
        (2*bessel_J(1, k)/k, 1/2*sqrt(pi)*erf(k)/k, [])
    """
    y = shortest([y, y.normalize()])
    g = MeijerG.series(above, below, y)
    if not g.left or y.is_trivial_zero():
        return ONE if g.left else g.factor
    a, b = list(g.right), list(g.under_right)
    value = summed(a, b, y)
    if value is not None:
        return value
    value = _from_base_case(g, conditions)
    if value is not None:
        return g.factor * value
    value = conditions.best([partial(_by_whole_parameters, a, b, y)], size, 1)
    if value is not None:
        return value
    conditions.require(*(p for p in b if p.variables() and p.is_integer()))
    if len(a) == len(b) + 1 and integer(y) == 1:
        if any(v.is_integer() for p in a for v in p.variables()):
            raise Declined  # It would have no value at the very integers at which its factor vanishes.
        known = {v: 0 for v in g.excess.variables() if str(v) not in conditions.oracle.sample}
        conditions.require(conditions.parts(g.excess.subs(known))[0])
    return hypergeometric(a, b, y)


def _by_whole_parameters(a: list, b: list, y: Expression, conditions: Conditions) -> Expression | None:
    """With an upper parameter 1 and a whole lower one, the series is the tail of one that has neither."""
    one, m = next((p for p in a if integer(p) == 1), None), next((p for p in b if integer(p) in range(2, 9)), None)
    if one is None or m is None:
        return None
    steps = int(m) - 1
    p, q = ([e - steps for e in each if e is not dropped] for each, dropped in ((a, one), (b, m)))
    if any(map(nonpositive_integer, (*p, *q))):
        return None
    terms = [prod(rising(e, k) for e in p) * y**k / prod(rising(e, k) for e in (*q, 1)) for k in range(steps + 1)]
    whole = named_series(conditions, p, q, y)
    return None if preference(whole)[0] else (whole - total(terms[:-1])) / terms[-1]


def named_function(g: MeijerG, conditions: Conditions) -> Expression | None:
    r"""
    Return `G` for a positive argument as one function, where its residues would be several series that cancel.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.naming import MeijerG, named_function
        sage: named_function(MeijerG.of(3, [0, 0], [1]), Conditions(Oracle(x)))
        e^3*exp_integral_e1(3)
    """
    if g.shape == (2, 2, 0, 0):
        (p, q), (a, b) = g.left, g.right
        c = a + b + p + q
        factor = prod(gamma((i + j).expand()) for i in (p, q) for j in (a, b)) / gamma(c.expand())
        return factor * conditions.power(g.z, p) * named_series(conditions, [a + p, b + p], [c], 1 - g.z)
    if g.shape == (2, 0, 2, 0) and not nonpositive_integer(g.excess) and integer(g.z) != 1:
        (p, q), (a, b), c = g.left, g.under_left, g.excess.expand()
        factor = conditions.power(g.z, p) * conditions.power(1 - g.z, c - 1) / gamma(c)
        return factor * named_series(conditions, [a - q, b - q], [c], 1 - g.z)
    return _from_base_case(g, conditions)


class _Match(NamedTuple):
    """The ``case`` with these ``values``, once translated by ``t``, is ``shifts`` away from the wanted parameters."""

    rank: int
    steps: int
    case: BaseCase
    values: dict[Expression, Expression]
    t: Expression
    shifts: list[list[int]]


def _matches(g: MeijerG) -> Iterator[_Match]:
    """Yield the cases that are contiguous to ``g``. A special function ranks lower, the more parameters it has."""
    for case in (case for case in base_cases() if case.g.shape == g.shape):
        checkpoint()
        pairs = [(p, sign) for sign, each in zip(_SIGNS, case.g.lists, strict=True) for p in each]
        slopes = matrix(QQ, [[sign, p.diff(NU), p.diff(MU)] for p, sign in pairs])
        rows = list(slopes.pivot_rows())
        slopes = slopes[:, : len(rows)]
        inverse, constants = slopes[rows].inverse(), [p.subs({NU: 0, MU: 0}) for p, _ in pairs]
        for lists in product(*map(permutations, g.lists)):
            wanted = [p - c for p, c in zip(sum(lists, ()), constants, strict=True)]
            t, *values = unknowns = [total(map(mul, row, (wanted[j] for j in rows))).expand() for row in inverse]
            gaps = [integer(w - total(map(mul, row, unknowns))) for w, row in zip(wanted, slopes, strict=True)]
            if None not in gaps and sum(map(abs, gaps)) <= MOST_STEPS:
                rank, steps = len(rows) * preference(case.closed_form)[1], sum(map(abs, gaps))
                shifts = [[gaps.pop(0) for _ in each] for each in lists]
                yield _Match(rank, steps, case, dict(zip((NU, MU), values, strict=False)), t, shifts)


def _from_base_case(g: MeijerG, conditions: Conditions) -> Expression | None:
    """Return the shortest form of `G` from the nearest base cases of the lowest rank."""
    lists, polynomial = [list(each) for each in g.lists], ONE
    for side in (0, 1):
        for p, q in product(g.lists[side], g.lists[side + 2]):
            is_there = any(p is e for e in lists[side]) and any(q is e for e in lists[side + 2])
            if is_there and integer(p - q) in range(1, MOST_STEPS):  # Then the quotient is a polynomial.
                lists = [[e for e in each if e is not p and e is not q] for each in lists]
                polynomial *= rising(q + (THETA if side else -THETA), integer(p - q))
    matches = sorted(_matches(MeijerG.of(g.z, *lists)), key=lambda match: match[:2])
    for _, alike in groupby(matches, lambda match: (match.rank, match.steps // 2)):
        value = conditions.best((partial(_at_argument, g, match, polynomial) for match in alike), size, MOST_FORMS)
        if value is not None:
            return value
    return None


def _at_argument(g: MeijerG, match: _Match, polynomial: Expression, conditions: Conditions) -> Expression | None:
    scale, k = scale_and_power(match.case.g.z, U)
    has_sign = conditions.oracle.is_real(g.z) and conditions.sampled_sign(g.z / scale) > 0
    terms = _closed_form(match, polynomial) if has_sign or integer(k) == 1 else None
    is_entire = terms is not None and g.is_series and all(_is_single_valued(kernel) for _, kernel in terms)
    if terms is None or not (is_entire or has_sign):
        return None
    u = _root(g.z / scale, k, is_entire, conditions)
    with suppress(ZeroDivisionError, ValueError):  # The closed form has a pole where the series has none.
        return total(conditions.factored(mapped(c, {U: u})) * _at(e, u, conditions) for c, e in terms)
    return None


def _closed_form(match: _Match, polynomial: Expression) -> list[tuple[Expression, Expression]] | None:
    """Return the coefficients and the kernels of the wanted function of ``U``."""

    def with_values(e: Expression) -> Expression:
        return mapped(e, match.values, lambda part: None if part.has(U) else part.subs(match.values).expand())

    pattern, t = match.case.g, match.t
    g = MeijerG.of(pattern.z, *([with_values(p) for p in each] for each in pattern.lists)).translated(t)
    if g.shape != pattern.shape or g.is_pinched or (g.is_series and any(map(nonpositive_integer, g.under_right))):
        return None
    e, factor = with_values(match.case.closed_form), with_values(pattern.factor)
    if factor.is_trivial_zero():
        return None
    for base, j in [*factors_with_exponents(1 / factor), (pattern.z, t)]:
        scale, k = scale_and_power(base, U)
        e *= scale**j * U ** (k * j).expand()
    steps = Steps(e, g.y, [*g.right, *(1 - c for c in g.under_left)], [*g.under_right, *(1 - b for b in g.left)])
    left, right, under_left, under_right = match.shifts
    if not steps.reach([*right, *(-n for n in under_left)], [*under_right, *(-n for n in left)]):
        return None
    steps.apply(polynomial * (-1) ** (sum([*left, *under_left]) % 2))
    return [(c, key.expression) for key, c in steps.value.items()]


def _is_single_valued(e: Expression) -> bool:
    """Return whether ``e`` is meromorphic at 0, so that it holds for a negative ``U`` too."""
    for part in (part for part in subexpressions(e) if part.has(U) and part.operands()):
        row, (first, *others) = row_of(part), part.operands()
        if operation(part) == "^":
            is_regular = others[0].is_integer() or not first.subs({U: 0}).is_trivial_zero()
        elif operation(part) in ("bessel_J", "bessel_I", "struve_H", "struve_L"):
            is_regular = first.is_integer()
        else:
            is_cut = row is not None and row.cut is not None and row.cut.low == 0
            is_regular = not is_cut or not part.operands()[-1].subs({U: 0}).is_trivial_zero()
        if not is_regular:
            return False
    return True


def _root(z: Expression, k: Expression, is_entire: bool, conditions: Conditions) -> Expression:
    """Return the positive ``k``-th root of ``z``, or if ``is_entire`` one that needs fewer conditions."""
    if integer(k) == 1:
        return z if is_entire else conditions.sign(z) * z
    powers = [(base, j / k) for base, j in factors_with_exponents(z) if is_entire and integer(j / k) is not None]
    whole = prod((base**j for base, j in powers), ONE)
    return conditions.sampled_sign(whole) * whole * conditions.power(z / whole**k, 1 / k)


def _at(e: Expression, u: Expression, conditions: Conditions) -> Expression:
    """Return ``e`` at ``u``, with the denominators taken out of its powers."""

    def power(part: Expression) -> Expression | None:
        if operation(part) == "exp":
            return Values(conditions.oracle).apply("exp", _at(part.operands()[0], u, conditions))
        if operation(part) != "^":
            return None
        base, exponent = conditions.factored(_at(part.operands()[0], u, conditions)), part.operands()[1]
        if base.is_trivial_zero() and (rational(exponent) or 0) <= 0:
            raise ZeroDivisionError
        return base if base.is_trivial_zero() else conditions.power(base, exponent)

    return mapped(e, {U: u}, power)
