r"""
Kernels for what is not elementary, as plain algebra.

A *kernel* is a special function whose derivative is a locally constant multiple of an element of a tower.
"""
