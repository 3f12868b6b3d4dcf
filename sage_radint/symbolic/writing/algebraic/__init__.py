r"""
Elements of a tower as expressions: sums, products, quotients and roots of constants.
"""
