r"""
Algorithm 2: the denominator, the degree bounds, the ansatz and its linear system.
"""
