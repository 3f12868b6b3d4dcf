r"""
The simplifier of values: one ordered list of general rules, each applied once.

Functions are evaluated first, then the families' identities are used, then those of the elementary functions, and the
last rule chooses how to collect what is left.
"""

from sage.all import Expression

from sage_radint.analysis.constants.oracle import LocalOracle, Oracle
from sage_radint.analysis.constants.values import Values
from sage_radint.analysis.rules.angular import by_angular_identities
from sage_radint.analysis.rules.factoring import with_factored_arguments
from sage_radint.analysis.rules.logarithms import ANGLES, LOGARITHMS, with_fewer_logarithms
from sage_radint.analysis.rules.products import compact
from sage_radint.analysis.rules.radicals import with_short_coefficients
from sage_radint.analysis.rules.real_form import with_real_arguments, without_vanishing_part
from sage_radint.analysis.rules.rule import Rule, contents
from sage_radint.control.clock import checkpoint
from sage_radint.expressions.functions import ANGULAR
from sage_radint.families import FAMILIES
from sage_radint.families.inert import with_inert_functions

RULES = (
    Rule(lambda value, oracle: Values(oracle).of(with_inert_functions(value))),
    Rule(with_real_arguments, uses_sample=True),
    Rule(with_factored_arguments, ["symbol"]),
    # A series may be summed in gamma functions, so the later families come first.
    *(rule for family in reversed(FAMILIES) for rule in family.identities),
    Rule(without_vanishing_part, ["I"], uses_sample=True),
    Rule(with_fewer_logarithms, ANGLES | LOGARITHMS, uses_sample=True),
    Rule(with_short_coefficients, ["root", *ANGULAR], uses_sample=True),
    Rule(by_angular_identities, ANGULAR),
    Rule(compact),
)


def simplified(value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return a short form of ``value`` that equals it wherever the assumptions and the facts of ``oracle`` hold.

    It has no ``I`` if it is seen to be real. Functions that have an inert twin are left as that.

    EXAMPLES::

        sage: from sage_radint.definite.simplifier import Oracle, simplified
        sage: p = var("p"); oracle = Oracle(x, {"p": 1/3})
        sage: simplified(beta(p, 1 - p), oracle), simplified(2 - 2*erf(p), oracle)
        (pi/sin(pi*p), 2*erfc(p))
        sage: simplified(arctan(p) + arctan(1/p), oracle)
        arctan(p) + arctan(1/p)
    """
    return _by_rules(value, oracle, oracle)[0]


def simplified_near_sample(value: Expression, oracle: Oracle) -> tuple[Expression, bool]:
    r"""
    Return a short form of ``value`` near the generic sample of ``oracle``, and whether it may hold only there.

    No integer is generic, so a value with an integer parameter gets the form of :func:`simplified`.

    EXAMPLES::

        sage: from sage_radint.definite.simplifier import Oracle, simplified_near_sample
        sage: p = var("p"); oracle = Oracle(x, {"p": 2 + 3^-20})
        sage: simplified_near_sample(arctan(p) + arctan(1/p), oracle), simplified_near_sample(p*gamma(p), oracle)
        ((1/2*pi, True), (gamma(p + 1), False))
    """
    is_generic = oracle.is_symbolic(value) and not any(v.is_integer() for v in value.variables())
    return _by_rules(value, oracle, LocalOracle(oracle) if is_generic else oracle)


def _by_rules(value: Expression, oracle: Oracle, at_sample: Oracle) -> tuple[Expression, bool]:
    names, is_local = contents(value), False
    for rule in RULES:
        if rule.names and names.isdisjoint(rule.names):
            continue
        checkpoint()
        asked = at_sample if rule.uses_sample else oracle
        form = rule.apply(value, asked)
        if not form.is_trivially_equal(value):
            is_local = is_local or (asked is not oracle and not (form - value).expand().is_trivial_zero())
            value, names = form, contents(form)
    return value, is_local
