r"""
The incomplete gamma function, with the error function and the exponential integrals as its special cases.
"""
