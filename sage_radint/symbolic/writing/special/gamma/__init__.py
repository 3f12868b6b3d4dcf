r"""
The kernels of the gamma family as expressions, in real functions wherever those will do.
"""

from sage_radint.symbolic.writing.special.gamma.sums import write_kernels

__all__ = ["write_kernels"]
