r"""
The outcomes of the backends on one integral, as a table in text, in HTML and in LaTeX.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from html import escape

from sage.all import latex

from sage_radint.comparison.problems import Problem
from sage_radint.comparison.verdicts import VERDICTS, Outcome

_HEADER = ("backend", "verdict", "time", "size", "answer")
_TEXT_WIDTH, _HTML_WIDTH = 76, 2000

#: The size past which an answer is not typeset.
_LATEX_SIZE = 150


def aligned(rows: Sequence[Sequence[str]], numeric: Collection[int]) -> str:
    r"""
    Return ``rows`` as lines of text, with the columns whose indices are in ``numeric`` set to the right.

    EXAMPLES::

        sage: from sage_radint.comparison.table import aligned
        sage: print(aligned([("name", "count"), ("radint", "7")], numeric=[1]))
        name    count
        radint      7
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    template = "  ".join(f"{{:{'>' if k in numeric else '<'}{width}}}" for k, width in enumerate(widths))
    return "\n".join(template.format(*row).rstrip() for row in rows)


def duration(seconds: float | None) -> str:
    r"""
    Return a time in the unit that suits it.

    EXAMPLES::

        sage: from sage_radint.comparison.table import duration
        sage: duration(0.0042), duration(0.042), duration(4.2), duration(None)
        ('4.2 ms', '42 ms', '4.2 s', '')
    """
    if seconds is None:
        return ""
    if seconds >= 1:
        return f"{float(seconds):.1f} s"
    return f"{1000 * float(seconds):.{1 if seconds < 0.01 else 0}f} ms"


class Comparison(Mapping[str, Outcome]):
    r"""
    The :class:`~sage_radint.comparison.verdicts.Outcome` of each backend, by its name. It prints as a table.

    EXAMPLES::

        sage: from sage_radint.comparison.problems import Problem
        sage: from sage_radint.comparison.table import Comparison
        sage: from sage_radint.comparison.verdicts import Outcome
        sage: Comparison(Problem(2*x, x), [Outcome("radint", "correct", 0.004, 3, "x^2"), Outcome("giac", "missing")])
        integrate(2*x, x)
        backend  verdict    time  size  answer
        radint   correct  4.0 ms     3  x^2
        giac     missing
    """

    def __init__(self, problem: Problem, outcomes: Sequence[Outcome]) -> None:
        self.problem = problem
        self._outcomes = {outcome.backend: outcome for outcome in outcomes}

    def __getitem__(self, backend: str) -> Outcome:
        return self._outcomes[backend]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outcomes)

    def __len__(self) -> int:
        return len(self._outcomes)

    def __repr__(self) -> str:
        rows = [_cells(outcome, _TEXT_WIDTH) for outcome in self.values()]
        return f"{self._title()}\n{aligned([_HEADER, *rows], numeric=(2, 3))}"

    def _repr_html_(self) -> str:
        header = "".join(f'<th style="text-align:{_side(k)}">{name}</th>' for k, name in enumerate(_HEADER))
        rows = "".join(map(_html_row, self.values()))
        caption = f"<caption><code>{escape(self._title())}</code></caption>"
        return f"<table>{caption}<thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>"

    def _latex_(self) -> str:
        problem = self.problem
        limits = "_{{{}}}^{{{}}}".format(*map(latex, problem.limits)) if problem.limits else ""
        title = rf"\displaystyle \int{limits} \left({latex(problem.integrand)}\right) d{latex(problem.variable)}"
        header = " & ".join(rf"\textbf{{{name}}}" for name in _HEADER)
        rows = r" \\[1ex] ".join(map(_latex_row, self.values()))
        table = rf"\begin{{array}}{{llrrl}} {header} \\ \hline {rows} \end{{array}}"
        return rf"\begin{{array}}{{l}} {title} \\[1ex] {table} \end{{array}}"

    def _title(self) -> str:
        return "integrate({}, {})".format(*self.problem.key)


def _cells(outcome: Outcome, width: int) -> tuple[str, ...]:
    answer = outcome.answer if len(outcome.answer) <= width else outcome.answer[: width - 3] + "..."
    return outcome.backend, outcome.verdict, duration(outcome.seconds), str(outcome.size or ""), answer


def _latex_row(outcome: Outcome) -> str:
    *words, answer = _cells(outcome, _TEXT_WIDTH)
    if outcome.pickled and (outcome.size or 0) <= _LATEX_SIZE:
        answer = rf"\displaystyle {latex(outcome.expression)}"
    elif answer:
        answer = latex(answer)
    return " & ".join([*(rf"\text{{{word}}}" for word in words), str(answer)])


def _side(column: int) -> str:
    return "right" if column in (2, 3) else "left"


def _html_row(outcome: Outcome) -> str:
    backend, verdict, time, size, answer = map(escape, _cells(outcome, _HTML_WIDTH))
    tag = "b" if outcome.is_solved else "span"
    verdict = f'<{tag} title="{VERDICTS[outcome.verdict]}">{verdict}</{tag}>'
    answer = f'<code style="white-space:normal;overflow-wrap:anywhere">{answer}</code>' if answer else ""
    cells = enumerate((backend, verdict, time, size, answer))
    row = "".join(f'<td style="text-align:{_side(k)};white-space:nowrap">{cell}</td>' for k, cell in cells)
    return f"<tr>{row}</tr>"
