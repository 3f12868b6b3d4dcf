r"""
When a function that is nonzero at one sample of the parameters is so at almost all of them.

That is the identity theorem, so the function has to be analytic on a connected set. `|a| + a` is not.
"""

from sage.all import Expression
from sage.symbolic.function import BuiltinFunction

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.analysis.parts import is_linear
from sage_radint.analysis.singularities.solving import vanishing_parts
from sage_radint.expressions.functions import ANGULAR
from sage_radint.expressions.terms import operation, subexpressions


def is_generically_nonzero(e: Expression, oracle: Oracle) -> bool:
    r"""
    Return whether ``e``, which is nonzero at the sample, is proved to vanish on no open set of parameters.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.limits.generic import is_generically_nonzero
        sage: a = var("a")
        sage: [is_generically_nonzero(e, Oracle(x, {"a": 2})) for e in (sqrt(a)*(a - sin(a)), sqrt(a^2) + a)]
        [True, False]
    """
    if not oracle.is_symbolic(e) or oracle.prover().sign(e) in (1, -1):
        return True
    if operation(e) in ("^", "abs", "sgn", "real_nth_root"):
        return is_generically_nonzero(e.operands()[0], oracle)
    if (parts := vanishing_parts(e)) is not None:
        return all(is_generically_nonzero(part, oracle) for part in parts)
    others = [part for part in subexpressions(e) if not _is_meromorphic(part, oracle)]
    return not others or _have_one_cut(others)


def _is_meromorphic(part: Expression, oracle: Oracle) -> bool:
    """Return whether the outermost operation of ``part`` is meromorphic in the parameters where they may lie."""
    name, operands = operation(part), part.operands()
    if name in ("", "+", "*") or (name == "^" and operands[1].is_numeric() and operands[1].is_integer()):
        return True
    if isinstance(part.operator(), BuiltinFunction) and str(part) in oracle.sample:
        return False  # It is sampled as a parameter of its own, but may be constant on an open set, as ``arg(a)`` is.
    if not any(str(v) in oracle.sample for v in part.variables()):
        return True
    if any(v.is_integer() for v in part.variables()):
        return False
    if name == "exp" or name in ANGULAR or (name == "^" and not operands[0].variables()):
        return True
    u, prover = operands[0], oracle.prover()
    is_convex = all(fact.signs != {-1, 1} and is_linear(fact.expression) for fact in prover.facts_about(u))
    if not is_convex or not all(map(u.is_polynomial, u.variables())):
        return False
    if name in ("arctan", "arcsinh"):
        return prover.signs(u) is not None
    return name in ("^", "log") and prover.sign(u) == 1


def _have_one_cut(parts: list[Expression]) -> bool:
    """Return whether the ``parts`` are powers and logarithms of one linear function, so analytic in a half-plane."""
    u = parts[0].operands()[0]
    is_same = all(operation(part) in ("^", "log") and part.operands()[0].is_trivially_equal(u) for part in parts)
    is_discrete = any(v.is_integer() for part in parts for v in part.variables())
    return is_same and not is_discrete and is_linear(u)
