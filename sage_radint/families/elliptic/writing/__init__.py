r"""
Legendre's integrals as the tables print them: the amplitude, the locally constant factor, and the sum.
"""
