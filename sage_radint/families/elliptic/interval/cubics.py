r"""
The root of a cubic that gives the branch points: an atom while a value is simplified, and then in radicals.
"""

from sage.all import Expression

from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.expressions.region import unused_symbol
from sage_radint.expressions.root_sum import root_sum
from sage_radint.expressions.terms import ONE, Key, operation, rational, subexpressions
from sage_radint.families.elliptic.roots import real_root
from sage_radint.families.inert import CUBIC_ROOT, with_sage_functions


def cubic_root(cubic: list[Expression], oracle: Oracle) -> Expression:
    r"""
    Return a root of the monic ``cubic`` that is real near the sample of ``oracle``.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.interval.cubics import Oracle, cubic_root
        sage: z = cubic_root([SR(1), SR(-3), SR(0), SR(1)], Oracle(x)); z, Oracle(x).floor(1000*z)
        (radint_cubic_root(1, -3, 0), 1532)
    """
    root = real_root(cubic, oracle.sampled_sign)
    is_long = rational(root) is None and all(rational(c) is not None for c in cubic)
    return CUBIC_ROOT(*cubic[:3]) if is_long else root


def written_out(value: Expression) -> Expression:
    r"""
    Return ``value`` in Sage's functions. In a number, a root that recurs is bound by a root sum of degree 1.

    EXAMPLES::

        sage: from sage_radint.families.elliptic.interval.cubics import CUBIC_ROOT, written_out
        sage: z = CUBIC_ROOT(1, -3, 0); written_out(z + 1), written_out(z + exp(z))
        (2*cos(2/9*pi) + 1, root_sum(z - 2*cos(2/9*pi), z + e^z, z))
    """
    parts = list(subexpressions(value))
    atoms = [Key(e) for e in parts if operation(e) == CUBIC_ROOT.name()]
    if not atoms:
        return with_sage_functions(value)
    roots = {key.expression: real_root([*key.expression.operands(), ONE]) for key in set(atoms)}
    # In a root sum Sage is slow to evaluate the integral of the third kind, and may never finish a substitution.
    is_slow = value.variables() or any(operation(e).endswith(("elliptic_pi", "root_sum")) for e in parts)
    if len(atoms) == 1 or len(roots) > 1 or is_slow:
        return with_sage_functions(value.subs(roots))
    ((atom, root),) = roots.items()
    z = unused_symbol(value)
    return root_sum(z - root, with_sage_functions(value.subs({atom: z})), z, hold=True)
