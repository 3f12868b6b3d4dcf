r"""
The ways in which a computation ends without a verdict.

Each carries one sentence, which becomes the reason of an "unknown" result.
"""

from collections.abc import Sequence
from typing import Any


class Undecided(Exception):
    r"""
    The method does not apply, or gave up. This says nothing about the integral.

    EXAMPLES::

        sage: from sage_radint.control.errors import Undecided
        sage: str(Undecided("The function erf is not supported."))
        'The function erf is not supported.'
    """


class ZeroDivisor(Undecided):
    r"""
    An element has no inverse, since it vanishes for some choice of the roots. Only dependent radicals allow that.

    EXAMPLES::

        sage: from sage_radint.fields.tower import Tower
        sage: T = Tower.rational(QQ); x = T.generator(0)
        sage: 1/(x + T.adjoin_radical(x^2, 2))
        Traceback (most recent call last):
        ...
        sage_radint.control.errors.ZeroDivisor: A denominator vanishes identically for some choice of the branches...
    """


class LimitExceeded(Exception):
    r"""
    The input is past one of the limits in :mod:`sage_radint.control.limits`.

    It is no ``Undecided``, so that a step that tries several ways does not hide it, and the user learns of the limit.

    EXAMPLES::

        sage: from sage_radint.control.errors import LimitExceeded, Undecided
        sage: issubclass(LimitExceeded, Undecided)
        False
    """


class BadSample(Undecided):
    r"""
    The integral has no value at this sample of the parameters, but may have one where the ``wanted`` facts hold.

    EXAMPLES::

        sage: from sage_radint.control.errors import BadSample
        sage: BadSample("A limit is not real.").wanted
        ()
    """

    def __init__(self, reason: str, wanted: Sequence[Any] = ()) -> None:
        super().__init__(reason)
        self.wanted = wanted


class FailedCheck(RuntimeWarning):
    r"""
    A candidate for an answer has failed its exact check, which is a bug. It is dropped, with this as a warning.

    The tests turn the warning into an error.
    """
