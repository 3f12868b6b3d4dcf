r"""
Integrals in the incomplete gamma function and its special cases.

An integrand is split into terms that are hyperexponential in one variable. Each term is then reduced by the system for
`n = 1`, with the derivatives of kernels as more columns.
"""
