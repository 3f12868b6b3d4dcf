r"""
The hypergeometric functions `{}_pF_q` and Appell's `F_1`.
"""
