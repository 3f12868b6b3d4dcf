r"""
The twisted curves on which logands live, with their places, divisors, reductions and class numbers.
"""
