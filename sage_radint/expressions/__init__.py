r"""
Symbolic expressions as such: the table of functions, their parts and size, their values in balls, and their signs.
"""

#: The modules that register more rows in the table of functions. They are loaded when it first lacks a function.
ROW_PROVIDERS: list[str] = []
