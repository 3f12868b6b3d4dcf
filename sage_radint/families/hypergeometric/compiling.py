r"""
Sage's ``hypergeometric`` inside ``fast_callable``, and so in ``plot``, ``numerical_integral`` and ``find_root``.

Sage compiles it as a call of the expression itself on unnamed arguments, which it has since forbidden. A plot of any
product with such a factor is then empty, and its numerical integral is 0.
"""

from typing import Any

from sage.all import SR, Expression, hypergeometric


def repair_fast_callable() -> None:
    r"""
    Let ``fast_callable`` compile a hypergeometric function as it does any other: as a call on its operands.

    EXAMPLES::

        sage: from sage_radint.families.hypergeometric.compiling import repair_fast_callable
        sage: repair_fast_callable(); a = var("a")
        sage: fast_callable(x*hypergeometric([1, a], [2], -x), vars=[x, a], domain=RDF)(1, 1)  # rel tol 1e-14
        0.6931471805599453
    """
    type(hypergeometric([], [], SR.wild()))._fast_callable_ = _compiled


def _compiled(expression: Expression, builder: Any) -> Any:
    above, below, z = expression.operands()
    count = len(above.operands())

    def value(z: Any, *parameters: Any) -> Any:
        return hypergeometric(parameters[:count], parameters[count:], z)

    return builder.call(value, *(SR(operand) for operand in (z, *above.operands(), *below.operands())))
