r"""
The proved bounds over a tower: independent summands, and one exponential or primitive over a curve.

Every proof here takes the generators to be algebraically independent, which the reader of the integrand vouches for.
"""
