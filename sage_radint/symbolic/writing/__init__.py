r"""
From algebra to answers that a mathematician would write.
"""

from sage_radint.expressions.size import size
from sage_radint.symbolic.writing.primitives import write_element, write_primitive

__all__ = ["size", "write_element", "write_primitive"]
