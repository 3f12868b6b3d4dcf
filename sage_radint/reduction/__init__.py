r"""
Splitting into single radicals, and the changes of variable that lead to `n = 1`.
"""
