"""The value of an expression in ball arithmetic, against which tests compare."""

from sage_radint.expressions.formula import Formula


def evaluate(expression, point=None, precision=128):
    """Return a complex ball that holds the principal value. ``point`` maps the name of each symbol to a number."""
    return Formula(None, expression).value(point or {}, precision)
