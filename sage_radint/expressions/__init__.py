r"""
Symbolic expressions as such: the table of functions, their parts and size, their values in balls, and their signs.
"""
