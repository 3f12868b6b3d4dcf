r"""
The words of a typed integrand: numbers, names and signs, in whatever spelling a keyboard or a web page gave them.
"""

import re
import unicodedata
from typing import NamedTuple

MAX_LENGTH = 50_000

_SIGNS = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-")
    | dict.fromkeys("\u00d7\u00b7\u22c5\u2217\u2219", "*")
    | dict.fromkeys("\u00f7\u2044\u2215", "/")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad", "")
    | {"\u03c0": " pi ", "\u02c6": "^", "\u00bd": "(1/2)", "\u2153": "(1/3)", "\u2154": "(2/3)", "\u00bc": "(1/4)"}
)
_SUPERSCRIPT = re.compile("[\u207a\u207b]?[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]+")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>%?[^\W\d_]\w*)"
    r"|(?P<sign>\*\*|[-+*/^!,()\[\]{}\u221a\u221b])"
    r"|(?P<other>\S)"
)
_COLUMNS = re.compile(r"[\w.)\]}](?: *\t\s*| {3,})(?:[\w.(%\u221a\u221b]|[-+]\S)")
_ADVICE = {"|": "; write abs(...)", "=": "; give an expression, not an equation", "\\": "; LaTeX is not read"}


class ParseError(ValueError):
    r"""
    The text is not an integrand. The message says why.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse
        sage: parse("sqrt(x")
        Traceback (most recent call last):
        ...
        ParseError: expected ')' but found the end
    """


class Token(NamedTuple):
    r"""
    A ``"number"``, a ``"name"``, a ``"sign"`` or the ``"end"``, and whether white space comes before it.

    EXAMPLES::

        sage: from sage_radint.comparison.tokens import Token
        sage: str(Token("sign", "+", False)), str(Token("end", "", False))
        ("'+'", 'the end')
    """

    kind: str
    text: str
    is_spaced: bool

    def __str__(self) -> str:
        return "the end" if self.kind == "end" else repr(self.text[:30])


def tokenize(text: str) -> list[Token]:
    r"""
    Return the tokens of ``text``, the last of which is the end.

    EXAMPLES::

        sage: from sage_radint.comparison.tokens import tokenize
        sage: [token.text for token in tokenize("2x**3 \u2212 x\u00b2")]
        ['2', 'x', '^', '3', '-', 'x', '^', '2', '']
    """
    if len(text) > MAX_LENGTH:
        raise ParseError(f"the integrand is past the limit of {MAX_LENGTH} characters")
    # Superscripts go first, since normalising would turn them into plain digits.
    text = _SUPERSCRIPT.sub(lambda match: f"^{match.group()} ", text).translate(_SIGNS)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    if _COLUMNS.search(text):
        raise ParseError("a tab or a wide gap parts two expressions; give one integrand a line, or join them with '*'")
    tokens = []
    for match in _TOKEN.finditer(text):
        word = match.group()
        if match.lastgroup == "other":
            raise ParseError(f"unexpected character {word!r}{_ADVICE.get(word, '')}")
        is_spaced = text[max(match.start() - 1, 0)].isspace()
        tokens.append(Token(str(match.lastgroup), "^" if word == "**" else word, is_spaced))
    return [*tokens, Token("end", "", False)]


def split_at_commas(text: str) -> list[str]:
    r"""
    Return the parts of ``text`` between the commas that are in no bracket.

    EXAMPLES::

        sage: from sage_radint.comparison.tokens import split_at_commas
        sage: split_at_commas("log(x, 2), (x, 0, 1)")
        ['log(x, 2)', '(x, 0, 1)']
    """
    parts, depth, start = [], 0, 0
    for match in re.finditer(r"[,()\[\]{}]", text):
        depth += (match[0] in "([{") - (match[0] in ")]}")
        if match[0] == "," and depth == 0:
            parts.append(text[start : match.start()].strip())
            start = match.end()
    return [*parts, text[start:].strip()]
