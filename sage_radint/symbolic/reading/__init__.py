r"""
From a symbolic expression to an element of a tower.
"""
