r"""
The method of Mellin transforms, for integrals that have no antiderivative.

1. :mod:`.variables` brings the range to `(0, 1)` or `(0, \infty)`.
2. :mod:`.reading` and :mod:`.factors` write the integrand as a sum of terms, each a power times at most two factors.
3. :mod:`.convergence` reads the strip of each term off the transforms of its factors.
4. :mod:`.parseval` gives its integral as a Mellin-Barnes one and sums that, and :mod:`.naming` names it.

:mod:`.dirichlet` takes rational functions of an exponential instead, and :mod:`.fourier` integrals over periods.

The terms of a convergent integral may diverge. Each then counts with its finite part, the constant term of its
continuation in an exponent. That is linear, and is the integral wherever there is one. So analytic continuation gives
the value only once the whole integrand is known to converge.
"""

from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from sage.all import Expression, factorial

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.limits.residues import BarnesIntegral
from sage_radint.analysis.singularities.partition import outer_conditions
from sage_radint.control.clock import step
from sage_radint.control.errors import BadSample, Undecided
from sage_radint.definite.case import Declined, Value
from sage_radint.definite.conditions.relations import NONZERO
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.definite.methods.mellin.convergence import require_convergence, strip_of
from sage_radint.definite.methods.mellin.dirichlet import DirichletSeries
from sage_radint.definite.methods.mellin.factors import AT_ONE, AT_ZERO, ELSEWHERE, Term, terms_of
from sage_radint.definite.methods.mellin.fourier import fourier_coefficient
from sage_radint.definite.methods.mellin.laurent import laurent_coefficient
from sage_radint.definite.methods.mellin.naming import named_series
from sage_radint.definite.methods.mellin.parseval import Convolution, value_of
from sage_radint.definite.methods.mellin.reading import Product, Reader
from sage_radint.definite.methods.mellin.variables import Integral
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.terms import Key, as_power, subexpressions, total
from sage_radint.families.bessel.recurrences import with_best_orders
from sage_radint.families.inert import with_inert_functions


def by_mellin_transforms(problem: DefiniteProblem, oracle: Oracle) -> Value:
    r"""
    Return the value, with the conditions under which the integral converges to it.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import DefiniteProblem, by_mellin_transforms
        sage: s = var("s")
        sage: problem = DefiniteProblem(x^(s - 1)/(exp(x) - 1), x, SR(0), SR(oo))
        sage: found = by_mellin_transforms(problem, problem.oracle({"s": 7/3}))
        sage: found.value, [fact.expression for fact in found.conditions]
        (gamma(s)*zeta(s), [s - 1])
    """
    if not problem.settings.special:
        raise Declined
    step("taking Mellin transforms")
    conditions = Conditions(oracle.copy(real={*oracle.real, *oracle.sample}))
    conditions.oracle.poles = set()  # They are points of the old variable.
    orientation, whole = problem.whole(oracle)
    if whole.is_bounded:
        conditions.require((whole.high - whole.low).expand())
    integral = Integral([with_inert_functions(problem.f)], whole.low, whole.high, conditions)
    value, conditions = _first_value(integral, bool(oracle.poles))
    for base, k in map(as_power, subexpressions(value)):  # At an integer, a pole may be lost when it is simplified.
        if k < 0 and base.is_rational_expression() and any(v.is_integer() for v in base.variables()):
            conditions.add(base, NONZERO)
    real = problem.parameters
    if whole.is_bounded:  # Then both sides are entire in a parameter that comes near no cut.
        parts = [part for e in (problem.f, value) for part in subexpressions(e)]
        cut = [part for part in parts if not all(branch.is_pole for branch in outer_conditions(part))]
        real = oracle.real.union(*map(oracle.parameters, [*cut, *(fact.expression for fact in conditions.facts)]))
    return Value(orientation * with_best_orders(value), conditions.facts, frozenset(real))


def _first_value(integral: Integral, is_principal: bool) -> tuple[Expression, Conditions]:
    ways: Any = [partial(_by_parseval, is_principal=True)] if is_principal else [_by_dirichlet_series, _by_parseval]
    attempts = ((way, form) for form in integral.standard_forms() for way in ways)
    failures = []
    for way, form in attempts if is_principal else chain([(fourier_coefficient, integral)], attempts):
        own = form.copy()
        try:
            value = way(own)
            if is_finite(own.conditions.oracle.ball(value)):
                return value, own.conditions
        except Undecided as failure:
            failures.append(failure)
    raise next((failure for failure in failures if isinstance(failure, BadSample)), Declined())


def _by_dirichlet_series(integral: Integral) -> Expression:
    if integral.high.is_infinity():
        raise Declined
    reader = Reader(integral.conditions, True)
    parts = [[DirichletSeries(product, reader) for product in reader.terms(f)] for f in integral.parts]
    for f, terms in zip(integral.parts, parts, strict=True):
        require_convergence(f, [term.strip for term in terms], True, integral.conditions)
    return total(term.value() for terms in parts for term in terms)


def _by_parseval(integral: Integral, is_principal: bool = False) -> Expression:
    conditions, is_bounded = integral.conditions, not integral.high.is_infinity()
    reader = Reader(conditions, is_bounded, is_principal)
    parts = [reader.terms(f) for f in integral.parts]
    for f, products in zip(integral.parts, parts, strict=True):
        terms = terms_of(products, reader)
        require_convergence(f, [strip_of(term, is_bounded, conditions) for term in terms], is_bounded, conditions)
    if len(parts) > 1:
        products = Product.gathered(product for products in parts for product in products)
        terms = terms_of([reader.single(products)] if is_principal and products else products, reader)
    divergent = [t for t in terms if not all(map(conditions.hold, strip_of(t, is_bounded, conditions).values()))]
    if len({Key(g.z) for term in divergent if AT_ONE in term.orders for g in term.factors if g.ends_at_one}) > 1:
        raise Declined  # Their finite parts at 1 are taken in different ways.
    return total(_finite_part(term, term in divergent, conditions) for term in terms)


def _finite_part(term: Term, is_divergent: bool, conditions: Conditions) -> Expression:
    orders = ({AT_ZERO: 0} if is_divergent else {}) | term.orders
    term = replace(term, s=term.s + (AT_ZERO if AT_ZERO in orders else 0))
    if len(term.factors) == 2:
        value = value_of(Convolution(term, conditions), conditions)
    else:  # A power alone has the finite part 0.
        value = total(term.constant * _transform(g, term.s, conditions) for g in term.factors)
    for symbol in (symbol for symbol in (ELSEWHERE, AT_ONE, AT_ZERO) if symbol in orders):
        n = orders[symbol]
        value = factorial(n) * laurent_coefficient(value, symbol, n, partial(named_series, conditions))
    return value


def _transform(g: MeijerG, s: Expression, conditions: Conditions) -> Expression:
    """The value at `t` is a residue of the quotient by `s - t`, also where poles of its gamma functions cancel."""
    scale, k = scale_and_power(g.z, conditions.x)
    t = (s / k).expand()
    residue = BarnesIntegral([*g.left, -t], g.right, [*g.under_left, 1 - t], g.under_right).residue(-t, 0)
    if len(residue) > 1:
        raise Declined
    return conditions.sign(k) / k * conditions.power(scale, -t) * total(residue)
