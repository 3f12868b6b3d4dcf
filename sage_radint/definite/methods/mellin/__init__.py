r"""
The method of Mellin transforms, for integrals that have no antiderivative.

1. :mod:`.variables` brings the range to `(0, 1)` or `(0, \infty)`.
2. :mod:`.reading` and :mod:`.factors` write the integrand as a sum of terms, each a power times at most two factors.
3. :mod:`.convergence` reads the strip of each term off the transforms of its factors.
4. :mod:`.parseval` gives its integral as a Mellin-Barnes one, :mod:`.slater` sums that, and :mod:`.naming` names it.

:mod:`.dirichlet` takes rational functions of an exponential instead, and :mod:`.fourier` integrals over periods.

The terms of a convergent integral may diverge. Each then counts with its finite part, the constant term of its
continuation in an exponent. That is linear, and is the integral wherever there is one. So analytic continuation gives
the value only once the whole integrand is known to converge.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from sage.all import Expression, factorial

from sage_radint.analysis.constants.oracle import Oracle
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
from sage_radint.definite.methods.mellin.naming import named_series, preference
from sage_radint.definite.methods.mellin.parseval import Convolution
from sage_radint.definite.methods.mellin.reading import Product, Reader
from sage_radint.definite.methods.mellin.slater import transform_at, value_of
from sage_radint.definite.methods.mellin.variables import Integral
from sage_radint.definite.problem import DefiniteProblem
from sage_radint.expressions.balls import is_finite
from sage_radint.expressions.meijer import scale_and_power
from sage_radint.expressions.terms import ZERO, Key, as_power, subexpressions, total
from sage_radint.families.bessel.recurrences import with_best_orders
from sage_radint.families.inert import with_inert_functions

#: How many values are compared, while each has a series with no name.
MOST_VALUES = 3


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
    if not problem.special:
        raise Declined
    step("taking Mellin transforms")
    conditions = Conditions(oracle.copy(real={*oracle.real, *oracle.sample}))
    orientation, whole = problem.whole(oracle)
    if whole.is_bounded:
        conditions.require((whole.high - whole.low).expand())
    integral = Integral([with_inert_functions(problem.f)], whole.low, whole.high, conditions)
    values: list[tuple[Expression, Conditions]] = []
    failures = []
    for way, form in _attempts(integral):
        try:
            value = orientation * way(form)
        except Undecided as failure:
            failures.append(failure)
            continue
        if is_finite(oracle.ball(value)):
            values.append((value, form.conditions))
            if not preference(value)[0] or len(values) == MOST_VALUES:
                break
    if not values:
        raise next((failure for failure in failures if isinstance(failure, BadSample)), Declined())
    value, conditions = min(values, key=lambda pair: preference(pair[0]))
    for base, k in map(as_power, subexpressions(value)):  # At an integer, a pole may be lost when it is simplified.
        if k < 0 and base.is_rational_expression() and any(v.is_integer() for v in base.variables()):
            conditions.add(base, NONZERO)
    return Value(with_best_orders(value), conditions.facts, frozenset(problem.parameters))


def _attempts(integral: Integral) -> Iterator[tuple[Callable[[Integral], Expression], Integral]]:
    yield fourier_coefficient, integral.copy()
    for form in integral.standard_forms():
        if not form.high.is_infinity():
            yield _by_dirichlet_series, form.copy()
        yield _by_parseval, form


def _by_dirichlet_series(integral: Integral) -> Expression:
    reader = Reader(integral.conditions, True)
    parts = [[DirichletSeries(product, reader) for product in reader.terms(f)] for f in integral.parts]
    for f, terms in zip(integral.parts, parts, strict=True):
        require_convergence(f, [term.strip for term in terms], True, integral.conditions)
    return total(term.value() for terms in parts for term in terms)


def _by_parseval(integral: Integral) -> Expression:
    conditions, is_bounded = integral.conditions, not integral.high.is_infinity()
    reader = Reader(conditions, is_bounded)
    parts = [reader.terms(f) for f in integral.parts]
    for f, products in zip(integral.parts, parts, strict=True):
        terms = terms_of(products, reader)
        require_convergence(f, [strip_of(term, is_bounded, conditions) for term in terms], is_bounded, conditions)
    if len(parts) > 1:
        terms = terms_of(Product.gathered(product for products in parts for product in products), reader)
    divergent = [t for t in terms if not all(map(conditions.hold, strip_of(t, is_bounded, conditions).values()))]
    if len({Key(g.z) for term in divergent if AT_ONE in term.orders for g in term.factors if g.ends_at_one}) > 1:
        raise Declined  # Their finite parts at 1 are taken in different ways.
    return total(_finite_part(term, term in divergent, conditions) for term in terms)


def _finite_part(term: Term, is_divergent: bool, conditions: Conditions) -> Expression:
    orders = ({AT_ZERO: 0} if is_divergent else {}) | term.orders
    term = replace(term, s=term.s + (AT_ZERO if AT_ZERO in orders else 0))
    if not term.factors:
        return ZERO
    if len(term.factors) == 1:
        scale, k = scale_and_power(term.factors[0].z, conditions.x)
        t = (term.s / k).expand()
        value = term.constant * conditions.sign(k) / k * conditions.power(scale, -t) * transform_at(term.factors[0], t)
    else:
        value = value_of(Convolution(term, conditions), conditions)
    for symbol in (symbol for symbol in (ELSEWHERE, AT_ONE, AT_ZERO) if symbol in orders):
        n = orders[symbol]
        value = factorial(n) * laurent_coefficient(value, symbol, n, partial(named_series, conditions))
    return value
