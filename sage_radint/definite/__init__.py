r"""
Definite integrals and continuous antiderivatives: the singular points, jumps and limits of an antiderivative.
"""

from sage_radint.definite.continuity.antiderivative import continuous_antiderivative
from sage_radint.definite.integral import Value, definite_integral

__all__ = ["Value", "continuous_antiderivative", "definite_integral"]
