r"""
The row of Riemann's zeta function, whose values are those of the polylogarithms at 1.
"""

from sage_radint.expressions.functions.row import Function, in_argument

ROWS = [
    Function(
        "zeta",
        1,
        lambda s: s.zeta(),
        in_argument(0, lambda w, s: s.zetaderiv(1)),
        is_single_valued=True,
        keeps_real=True,
    )
]
