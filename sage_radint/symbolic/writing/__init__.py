r"""
From algebra to answers that a mathematician would write.
"""

from .plain import size, write_element, write_primitive

__all__ = ["size", "write_element", "write_primitive"]
