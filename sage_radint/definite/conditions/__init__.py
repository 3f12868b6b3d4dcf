r"""
The conditions on the parameters under which a value holds.

A value is found for parameters near one sample. The integral is analytic in them as long as no singular point of the
integrand appears, vanishes or passes a limit. By the identity theorem, the value holds on every connected set around
the sample on which that is so and on which its own formula is analytic. The jumps of the antiderivative play no part.
"""
