r"""
The constants of a definite integral: their signs, their exact values, and short forms for them.
"""
