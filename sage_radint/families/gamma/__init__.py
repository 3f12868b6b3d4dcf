r"""
The gamma function, the incomplete one, the error function and the exponential integrals.
"""
