r"""
Definite integrals and continuous antiderivatives: the singular points, jumps and limits of an antiderivative.
"""

from sage_radint.definite.continuity.antiderivative import continuous_antiderivative

__all__ = ["continuous_antiderivative"]
