r"""
The polylogarithms, and the zeta function, which gives their values at 1.
"""
