r"""
Gauss's `{}_2F_1` and Appell's `F_1` as kernels: the integrals of products of powers with 3 and 4 singular points.
"""
