r"""
Logarithms and inverse functions, in forms that are real and that Sage can evaluate.
"""
