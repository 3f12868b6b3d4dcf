r"""
Real analysis at a sample of the parameters: the signs and values of constants, singular points, series and limits.
"""
