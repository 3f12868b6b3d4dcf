r"""
Kernels as expressions in special functions.
"""
