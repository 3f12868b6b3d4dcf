r"""
Sums of conjugate logarithms, in real radicals where they have such a form.
"""
