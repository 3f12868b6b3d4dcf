r"""
Values of the inverse functions that can be written without them.
"""

import sage.all
from sage.all import Expression, pi

from sage_radint.analysis.constants.algebraic import is_proved_zero, nearby_rational
from sage_radint.analysis.constants.identities import CIRCULAR, INVERSE
from sage_radint.analysis.constants.oracle import Oracle
from sage_radint.expressions.terms import as_power, coefficient, operation


def inverse_value(name: str, c: Expression, value: Expression, oracle: Oracle) -> Expression:
    r"""
    Return Sage's ``value`` of the inverse function ``name`` at the number ``c`` in its real domain, or a simpler form.

    EXAMPLES::

        sage: from sage_radint.analysis.constants.oracle import Oracle
        sage: from sage_radint.analysis.constants.inverses import inverse_value
        sage: [inverse_value("arctan", c, arctan(c), Oracle(x)) for c in (sqrt(2) - 1, cot(1))]
        [1/8*pi, 1/2*pi - 1]
    """
    if operation(value) != name:
        return value
    direct = INVERSE[name]
    turns = nearby_rational(oracle.ball(value) / oracle.ball(pi), 120) if direct in CIRCULAR else None
    if turns is not None and is_proved_zero(getattr(sage.all, direct)(turns * pi, hold=True) - c, oracle):
        return turns * pi
    return _undone(direct, c, value, oracle)


def _undone(direct: str, c: Expression, value: Expression, oracle: Oracle) -> Expression:
    """Return the ``value`` of the inverse of the function ``direct`` at ``c``, without both if they cancel."""
    kin = {"sin": ("sin", "cos"), "cos": ("sin", "cos"), "tan": ("tan", "cot")}.get(direct, (direct,))
    multiple, atom = coefficient(c)
    base, k = as_power(atom)
    if abs(multiple) != 1 or operation(base) not in kin or (k != 1 and (k != -1 or direct != "tan")):
        return value
    for angle in (base.operands()[0], -base.operands()[0]):
        turns = nearby_rational(oracle.ball((value - angle) / pi), 2)
        if turns is not None:
            return angle + turns * pi
    return value
