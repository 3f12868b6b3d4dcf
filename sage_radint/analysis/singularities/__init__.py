r"""
The real points at which an expression is not analytic.
"""
