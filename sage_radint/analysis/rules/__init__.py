r"""
The general rules by which a value is simplified. :mod:`sage_radint.definite.simplifier` puts them in order.
"""
