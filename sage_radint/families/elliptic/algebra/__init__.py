r"""
Legendre's `F`, `E` and `\Pi` as kernels, for the square root of a cubic or a quartic.
"""
