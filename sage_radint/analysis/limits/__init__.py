r"""
One-sided limits by generalised series, and what they prove about convergence.
"""
