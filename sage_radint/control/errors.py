r"""
The ways in which a computation ends without a verdict.

Each carries one sentence, which becomes the reason of an "unknown" result.
"""


class Undecided(Exception):
    r"""
    The method does not apply, or gave up. This says nothing about the integral.

    EXAMPLES::

        sage: from sage_radint.control.errors import Undecided
        sage: str(Undecided("The function erf is not supported."))
        'The function erf is not supported.'
    """


class LimitExceeded(Undecided):
    r"""
    The input is past one of the limits in :mod:`sage_radint.control.limits`.

    EXAMPLES::

        sage: from sage_radint.control.errors import LimitExceeded, Undecided
        sage: issubclass(LimitExceeded, Undecided)
        True
    """
