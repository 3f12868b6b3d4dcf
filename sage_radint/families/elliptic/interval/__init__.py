r"""
The choice of Legendre's integrals for one interval, on which they are real and have no jump.
"""
