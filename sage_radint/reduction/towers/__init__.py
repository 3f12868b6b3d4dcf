r"""
The methods that decide an integral over a tower, or at least reduce it, where the ansatz has no solution.
"""
