r"""
A progress bar on standard error.
"""

import sys
from time import monotonic

_WIDTH = 30


class Progress:
    r"""
    Shows how many of ``total`` steps are done: in place on a terminal, and otherwise as a line for each tenth.

    EXAMPLES::

        sage: from sage_radint.comparison.progress import Progress
        sage: with Progress(1) as progress:
        ....:     progress.advance()
        [                              ] 0/1
        [##############################] 1/1
    """

    def __init__(self, total: int, done: int = 0) -> None:
        self._total, self._done, self._first = total, done, done
        self._start, self._in_place = monotonic(), sys.stderr.isatty()

    def __enter__(self) -> "Progress":
        self._draw()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._in_place:
            print(file=sys.stderr)

    def advance(self) -> None:
        """Count one more step."""
        self._done += 1
        if self._in_place or 10 * self._done // self._total > 10 * (self._done - 1) // self._total:
            self._draw()

    def _draw(self) -> None:
        text = f"[{'#' * (_WIDTH * self._done // max(self._total, 1)):{_WIDTH}}] {self._done}/{self._total}"
        if self._first < self._done < self._total:
            left = (monotonic() - self._start) * (self._total - self._done) / (self._done - self._first)
            text += f", about {left:.0f} s left" if left < 100 else f", about {left / 60:.0f} min left"
        print(f"\r{text}\x1b[K" if self._in_place else f"{text}\n", end="", file=sys.stderr, flush=True)
