r"""
Integration on any algebraic curve over a number field, with Sage's function fields.
"""
