r"""
Names that have moved to the table of functions.
"""

from sage_radint.expressions.functions import RECIPROCAL

__all__ = ["RECIPROCAL"]
