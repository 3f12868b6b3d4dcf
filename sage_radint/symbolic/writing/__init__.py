r"""
From algebra to answers that a mathematician would write.
"""

from sage_radint.symbolic.writing.algebraic.elements import as_product, write, write_ratio
from sage_radint.symbolic.writing.algebraic.notation import Notation
from sage_radint.symbolic.writing.algebraic.products import product
from sage_radint.symbolic.writing.algebraic.surds import root, square_root
from sage_radint.symbolic.writing.assumed import under_assumptions
from sage_radint.symbolic.writing.primitives import write_element, write_primitive

__all__ = [
    "Notation",
    "as_product",
    "product",
    "root",
    "square_root",
    "under_assumptions",
    "write",
    "write_element",
    "write_primitive",
    "write_ratio",
]
