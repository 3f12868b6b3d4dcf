r"""
Files of integrals: one integrand a line, perhaps in a list, JSON Lines, or Rubi's test files in Maxima syntax.

Each line is told apart by its own look, so the name of the file does not matter.
"""

import json
import operator
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bs4.dammit import UnicodeDammit
from sage.all import Expression

from sage_radint.comparison.parsing import parse, parse_integral, parse_limits, parse_problem
from sage_radint.comparison.tokens import ParseError, split_at_commas

_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|/\*.*?\*/|\(\*.*?\*\)|(?:#|//)[^\n]*', re.DOTALL)
#: The lines that open and close a list of Rubi's, or a block of Markdown.
_FRAME = re.compile(r"\w+\s*:\s*'?\[|\]|```\w*")
#: A bracket in a row of Rubi's, or what no row holds: an empty line, or a line that starts another row.
_IN_ROW = re.compile(r"[\[\]]|\n[ \t]*[\[\n]")
_RELATIONS = {">=": operator.ge, "<=": operator.le, "!=": operator.ne, ">": operator.gt, "<": operator.lt}
_LABEL = re.compile(r"(?:(\d{1,6}|[a-z])[.):]|[(\[](\d{1,6}|[a-z])[)\]])\s+(?![-+]\s|[*/^,]|d[a-z]$)")
_DASH = re.compile(r"[-\u2010-\u2014\u2212]\s+")
_BULLET = re.compile(r"[*\u2022\u2023\u25e6\u25aa\u00b7]\s+")


@dataclass(frozen=True, eq=False)
class Problem:
    r"""
    An integrand and its variable, with the line of the file that they come from.

    A definite integral has two ``limits``, and may have ``assumptions`` on its parameters.

    EXAMPLES::

        sage: from sage_radint.comparison.problems import Problem
        sage: Problem(sqrt(x), x).key
        ('sqrt(x)', 'x')
        sage: Problem(sqrt(x), x, limits=(SR(0), SR(1))).key
        ('sqrt(x)', 'x, 0, 1')
    """

    integrand: Expression
    variable: Expression
    line: int = 0
    limits: tuple[Expression, ...] = ()
    assumptions: tuple[Expression, ...] = ()

    @property
    def key(self) -> tuple[str, str]:
        r"""
        The printed integrand and what follows it, by which a problem is known again after its file was edited.

        EXAMPLES::

            sage: from sage_radint.comparison.problems import Problem
            sage: Problem(1 + x, x, line=3).key == Problem(x + 1, x, line=7).key
            True
        """
        return str(self.integrand), ", ".join(map(str, (self.variable, *self.limits, *self.assumptions)))


def read_problems(path: Path) -> tuple[list[Problem], list[str]]:
    r"""
    Return the problems in a file, and a complaint for each line that could not be read.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_radint.comparison.problems import read_problems
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text('2x  # easy\n{"integrand": "t^2"}\n[%e^x,x,1,%e^x],\nsqrt(x')
        sage: problems, complaints = read_problems(path)
        sage: [problem.key for problem in problems], complaints
        ([('2*x', 'x'), ('t^2', 't'), ('e^x', 'x')], ["line 4: expected ')' but found the end"])
    """
    problems, complaints = [], []
    entries = list(_entries(_text(path)))
    lines = iter(without_marks([entry for _, entry in entries if isinstance(entry, str)]))
    for number, entry in entries:
        try:
            problems.append(_problem(next(lines) if isinstance(entry, str) else entry, number))
        except ParseError as error:
            complaints.append(f"line {number}: {error}")
    return problems, complaints


def _text(path: Path) -> str:
    """Return the text of a file, with a newline at the end of each line."""
    data = path.read_bytes() or b"\n"  # The library warns of no bytes at all.
    text = UnicodeDammit(data, user_encodings=[json.detect_encoding(data), "cp1252"]).unicode_markup or ""
    if "\0" in text.rstrip("\0"):
        raise ValueError(f"{path} is not a text file; save it as text, with one integrand a line")
    return re.sub("\r*\n|[\r\x85\u2028\u2029]", "\n", text.replace("\ufeff", "").rstrip("\0\x1a"))


def _entries(text: str) -> Iterator[tuple[int, Any]]:
    """Yield the number of each line that holds something, with its text or the JSON object that starts on it."""
    text = _STRING_OR_COMMENT.sub(lambda match: match[0] if match[0][0] == '"' else "\n" * match[0].count("\n"), text)
    position, number = 0, 1
    gap, record = re.compile(r"[\s,\x1e]*(?:\[\s*(?=\{\s*\"))?"), re.compile(r'\{\s*"')
    while (skipped := gap.match(text, position)) and (start := skipped.end()) < len(text):
        number += text.count("\n", position, start)
        position = _end_of_row(text, start) or (text.find("\n", start) + 1 or len(text) + 1) - 1
        entry: Any = text[start:position].rstrip().rstrip(",;$ \t")
        if record.match(text, start):
            try:
                entry, position = json.JSONDecoder().raw_decode(text, start)
            except (ValueError, RecursionError) as error:
                entry = ParseError(f"not valid JSON: {getattr(error, 'msg', 'it is too large')}")
        if not isinstance(entry, str) or (entry and not _FRAME.fullmatch(entry)):
            yield number, entry
        number += text.count("\n", start, position)


def _end_of_row(text: str, start: int) -> int | None:
    """Return the end of a row of Rubi's that begins at ``start``. It may span lines, or share one with the next row."""
    depth = 0
    for match in _IN_ROW.finditer(text, start) if text[start] == "[" else ():
        if match[0] not in "[]":
            break
        depth += 1 if match[0] == "[" else -1
        if depth == 0:
            return match.end() if _row_fields(text[start : match.end()]) else None
    return None


def _row_fields(text: str) -> list[str]:
    """Return the integrand, the variable, the steps and the answers, if ``text`` is a row of Rubi's."""
    fields = split_at_commas(text[1:]) if text.startswith("[") else []
    return fields if len(fields) >= 4 and fields[1].isidentifier() else []


def _problem(entry: str | dict[str, Any] | ParseError, number: int) -> Problem:
    if isinstance(entry, ParseError):
        raise entry
    if not isinstance(entry, str):
        return _from_record(entry, number)
    if row := _row_fields(entry):
        return Problem(*parse_integral(row[0], row[1], maxima=True), number)
    if len(entry) > 1 and entry[0] + entry[-1] in ('""', "''", "\u201c\u201d", "``"):  # As a spreadsheet saves a cell.
        entry = entry[1:-1]
    f, x, limits = parse_problem(entry)
    return Problem(f, x, number, limits)


def _from_record(record: dict[str, Any], number: int) -> Problem:
    fields = {key.strip().lower(): value for key, value in record.items()}
    integrand, variable = fields.get("integrand"), fields.get("variable") or None
    if type(integrand) not in (str, int, float) or not isinstance(variable, str | None):
        raise ParseError('a JSON object needs an "integrand", and may have a "variable", both as text')
    limits = fields.get("limits")
    if not limits:
        return Problem(*parse_integral(str(integrand), variable), number)
    if not isinstance(limits, list) or [type(limit) in (str, int, float) for limit in limits] != [True, True]:
        raise ParseError('"limits" must be a list of two numbers or texts')
    assumed = fields.get("assume") or []
    assumed = assumed if isinstance(assumed, list) else [assumed]
    whole = ", ".join(map(str, [integrand, *limits, *assumed]))
    f, x = parse_integral(str(integrand), variable, within=whole)
    ends = parse_limits([str(limit) for limit in limits], x, within=whole)
    return Problem(f, x, number, ends, tuple(_relation(text, whole) for text in assumed))


def _relation(text: Any, within: str) -> Expression:
    parts = re.split(f"({'|'.join(_RELATIONS)})", text) if isinstance(text, str) else []
    if len(parts) != 3:
        raise ParseError(f'each item of "assume" must be one inequality, such as "a > 0", and {text!r} is not')
    return _RELATIONS[parts[1]](parse(parts[0], within=within), parse(parts[2], within=within))


def without_marks(lines: Sequence[str]) -> list[str | ParseError]:
    r"""
    Return each line without its mark, or the complaint that its start has two readings.

    Numbers and letters are marks if they count up. Dashes are marks if there are several, and every line has one.

    EXAMPLES::

        sage: from sage_radint.comparison.problems import without_marks
        sage: without_marks(["1. sqrt(x)", "2. -x"]), without_marks(["- sqrt(x)", "- x"])
        (['sqrt(x)', '-x'], ['sqrt(x)', 'x'])
        sage: without_marks(["- sqrt(x)", "x"])
        [ParseError("'-' may be a bullet or a minus sign; remove it, or the space after it"), 'x']
    """
    positions = {_position(match) for line in lines if (match := _LABEL.match(line))}
    items = [line for line in lines if not line.endswith(":")]
    is_dashed = len(items) > 1 and all(map(_DASH.match, items))

    def unmarked(line: str) -> str | ParseError:
        if match := _LABEL.match(line):
            position = _position(match)
            if position == 1 or positions & {position - 1, position + 1}:
                return line[match.end() :]
            return ParseError(f"{match[0].strip()!r} may be a label or a factor; remove it, or write '*' after it")
        if (match := _DASH.match(line)) and not is_dashed:
            return ParseError(f"{line[0]!r} may be a bullet or a minus sign; remove it, or the space after it")
        match = match or _BULLET.match(line)
        return line[match.end() :] if match else line

    return [unmarked(line) for line in lines]


def _position(label: re.Match[str]) -> int:
    """Return the number of a label, with letters counted far below the numbers."""
    text = label[1] or label[2]
    return int(text) if text.isdecimal() else ord(text) - 1000
