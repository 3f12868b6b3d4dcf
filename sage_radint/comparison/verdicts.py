r"""
The verdicts, and the record of how an attempt ended.
"""

from dataclasses import dataclass, field

from sage.all import Expression

from sage_radint.control.pickling import loads

#: Every verdict, best first, with its meaning.
VERDICTS = {
    "correct": "the derivative is the integrand at every sample point, or the value is that of quadrature",
    "nonelementary": "proved to have no elementary integral",
    "divergent": "said to diverge, which quadrature confirms",
    "partial": "right at some points or for some parameters, but on another branch at others",
    "wrong": "the derivative is not the integrand, or the value is not that of quadrature",
    "unchecked": "an answer that could not be evaluated",
    "unsolved": "no answer, or one that still holds an integral",
    "timeout": "stopped at the time limit",
    "memory": "stopped at the memory limit",
    "error": "an exception, a question or a crash",
    "missing": "not installed",
}


@dataclass(frozen=True)
class Outcome:
    r"""
    How one backend did on one integral.

    ``verdict`` is a key of :data:`VERDICTS`. ``answer`` is the printed answer, or else the reason that there is none.
    ``size`` counts its names, numbers and operators. ``megabytes`` is the growth in memory that was seen.

    EXAMPLES::

        sage: from sage_radint.comparison.verdicts import Outcome
        sage: Outcome("giac", "missing")
        Outcome(backend='giac', verdict='missing', seconds=None, size=None, answer='')
    """

    backend: str
    verdict: str
    seconds: float | None = None
    size: int | None = None
    answer: str = ""
    megabytes: float = field(default=0.0, repr=False)
    pickled: bytes | None = field(default=None, repr=False)

    @property
    def is_solved(self) -> bool:
        r"""
        Whether the integral was done correctly, or shown to diverge or not to be elementary.

        EXAMPLES::

            sage: from sage_radint.comparison.verdicts import Outcome
            sage: Outcome("maxima", "partial").is_solved
            False
        """
        return self.verdict in ("correct", "nonelementary", "divergent")

    @property
    def expression(self) -> Expression | None:
        r"""
        The answer as a symbolic expression, or ``None`` if there is none.

        EXAMPLES::

            sage: from sage_radint import compare
            sage: compare(2*x, x, backends=["radint"])["radint"].expression(x=3)
            9
        """
        return None if self.pickled is None else loads(self.pickled)
