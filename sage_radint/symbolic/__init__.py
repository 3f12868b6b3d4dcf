r"""
From a symbolic expression to an element of a tower, and from an answer back to an expression.
"""
