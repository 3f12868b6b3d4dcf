r"""
The kernels of the gamma family as expressions, in real functions wherever those will do.
"""
