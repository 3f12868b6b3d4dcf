r"""
The numbers and bullets of a list of integrands, which would otherwise be read as factors and signs.
"""

import re
from collections.abc import Sequence

from sage_radint.comparison.tokens import ParseError

_LABEL = re.compile(r"(?:(\d{1,6}|[a-z])[.):]|[(\[](\d{1,6}|[a-z])[)\]])\s+(?![-+]\s|[*/^,]|d[a-z]$)")
_DASH = re.compile(r"[-\u2010-\u2014\u2212]\s+")
_BULLET = re.compile(r"[*\u2022\u2023\u25e6\u25aa\u00b7]\s+")


def without_marks(lines: Sequence[str]) -> list[str | ParseError]:
    r"""
    Return each line without its mark, or the complaint that its start has two readings.

    Numbers and letters are marks if they count up. Dashes are marks if there are several, and every line has one.

    EXAMPLES::

        sage: from sage_radint.comparison.lists import without_marks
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
