r"""
From algebra to answers that a mathematician would write.
"""

from .measure import size
from .primitives import write_element, write_primitive

__all__ = ["size", "write_element", "write_primitive"]
