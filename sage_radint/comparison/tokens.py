r"""
The words of a typed integrand, however a keyboard or a web page spelled them, and what the names among them mean.

The names are Sage's, Maxima's, Mathematica's, and those of Rubi's files.
"""

import re
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

import sage.all
from sage.all import QQ, I, e, euler_gamma, golden_ratio, pi
from sage.symbolic.function_factory import function
from sage.symbolic.operators import FDerivativeOperator

from sage_radint.comparison.evaluation import CIRCULAR
from sage_radint.families.hypergeometric.appell import appell_f1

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


class Word(NamedTuple):
    """A function, and the numbers of arguments that it takes."""

    apply: Callable[..., Any]
    arities: tuple[int, ...] = (1,)


def _words(*entries: tuple[str, Word]) -> dict[str, Word]:
    return {name: word for names, word in entries for name in names.split()}


def _sage(name: str, *arities: int) -> Word:
    return Word(getattr(sage.all, name), arities or (1,))


#: The functions whose names are never symbols, in lower case.
FUNCTIONS = _words(
    *((name, _sage(name)) for name in (*CIRCULAR, "exp", "sqrt", "erf", "erfc", "erfi", "dilog")),
    *((f"arc{name} a{name} ar{name}", _sage("arc" + name)) for name in CIRCULAR),
    ("sgn sign signum", _sage("sgn")),
    ("log", _sage("log", 1, 2)),
    ("ln", _sage("log")),
    ("log10", Word(lambda u: sage.all.log(u, 10))),
    ("log2", Word(lambda u: sage.all.log(u, 2))),
    ("abs", Word(abs)),
    ("cbrt", Word(lambda u: u ** QQ((1, 3)))),
    ("real_nth_root", _sage("real_nth_root", 2)),
    ("lambert_w lambertw productlog", _sage("lambert_w", 1, 2)),
)


def _one_or_two(unary: str, binary: str) -> Word:
    """Return the word for a function that Sage has under one name with one argument, and under another with two."""
    return Word(lambda *arguments: getattr(sage.all, unary if len(arguments) == 1 else binary)(*arguments), (1, 2))


def _gamma(*arguments: Any) -> Any:
    """Sage would turn ``gamma(0, z)`` into ``-Ei(-z)``, which differs from it off the positive axis."""
    if len(arguments) == 2 and arguments[0].is_trivial_zero():
        return sage.all.exp_integral_e1(arguments[1])
    return sage.all.gamma(*arguments)


def _polygamma(*arguments: Any) -> Any:
    """Sage's ``psi`` takes orders below `-1` for poles, and `-1` for ``log(gamma(z))``, which has other cuts."""
    if len(arguments) == 2 and arguments[0].is_trivially_equal(-1):
        return sage.all.log_gamma(arguments[1])
    if len(arguments) == 2 and arguments[0].is_numeric() and arguments[0] < -1:
        return sage.all.psi(*arguments, hold=True)
    return sage.all.psi(*arguments)


def _elliptic_pi(n: Any, *arguments: Any) -> Any:
    return sage.all.elliptic_pi(n, pi / 2, *arguments) if len(arguments) == 1 else sage.all.elliptic_pi(n, *arguments)


#: The functions that are known when a bracket follows, in lower case. Some of these names are symbols otherwise.
SPECIAL = _words(
    ("ei expintegralei expintegral_ei", _one_or_two("Ei", "exp_integral_e")),
    ("exp_integral_e expintegrale expintegral_e", _sage("exp_integral_e", 2)),
    ("exp_integral_e1 expintegral_e1", _sage("exp_integral_e1")),
    ("li log_integral logintegral expintegral_li", _sage("log_integral")),
    ("si sin_integral sinintegral expintegral_si", _sage("sin_integral")),
    ("ci cos_integral cosintegral expintegral_ci", _sage("cos_integral")),
    ("shi sinh_integral sinhintegral expintegral_shi", _sage("sinh_integral")),
    ("chi cosh_integral coshintegral expintegral_chi", _sage("cosh_integral")),
    ("fresnels fresnel_s fresnel_sin", _sage("fresnel_sin")),
    ("fresnelc fresnel_c fresnel_cos", _sage("fresnel_cos")),
    ("gamma gamma_inc gamma_incomplete", Word(_gamma, (1, 2))),
    ("gamma_inc_lower gamma_incomplete_lower", _sage("gamma_inc_lower", 2)),
    ("lngamma loggamma log_gamma", _sage("log_gamma")),
    ("factorial", _sage("factorial")),
    ("beta", _sage("beta", 2)),
    ("psi polygamma", Word(_polygamma, (1, 2))),
    ("zeta hurwitz_zeta hurwitzzeta", _one_or_two("zeta", "hurwitz_zeta")),
    ("polylog", _sage("polylog", 2)),
    ("elliptic_f ellipticf", _sage("elliptic_f", 2)),
    ("elliptic_e elliptice", _one_or_two("elliptic_ec", "elliptic_e")),
    ("elliptic_pi ellipticpi", Word(_elliptic_pi, (2, 3))),
    ("elliptic_kc elliptick", _sage("elliptic_kc")),
    ("elliptic_ec", _sage("elliptic_ec")),
    ("hypergeometric hypergeometricpfq", _sage("hypergeometric", 3)),
    ("hypergeometric2f1", Word(lambda a, b, c, z: sage.all.hypergeometric([a, b], [c], z), (4,))),
    ("hypergeometric1f1", Word(lambda a, b, z: sage.all.hypergeometric([a], [b], z), (3,))),
    ("appell_f1 appellf1", Word(appell_f1, (6,))),
    *((f"bessel_{kind} bessel{kind}", _sage(f"bessel_{kind.upper()}", 2)) for kind in "jyik"),
    *((f"airy_{kind} airy{kind}", _sage(f"airy_{kind}")) for kind in ("ai", "bi")),
    ("atan2 arctan2", _sage("arctan2", 2)),
    ("floor", _sage("floor")),
    ("ceil ceiling", _sage("ceil")),
    ("max", _sage("max_symbolic", 2)),
    ("min", _sage("min_symbolic", 2)),
    ("heaviside", _sage("heaviside")),
    ("unit_step", _sage("unit_step")),
    ("expand", Word(lambda u: u)),
)

CONSTANTS = {"%e": e, "%pi": pi, "%i": I, "pi": pi, "Pi": pi, "golden_ratio": golden_ratio, "%phi": golden_ratio}
CONSTANTS |= dict.fromkeys(["%gamma", "euler_gamma", "EulerGamma"], euler_gamma)

#: The constants that are parameters in Maxima's syntax.
LETTER_CONSTANTS = {"e": e, "E": e, "i": I, "I": I}


def formal_derivative(name: str, order: Any, argument: Any) -> Any:
    r"""
    Return a derivative of the formal function ``name``, at ``argument``.

    Sage has none of negative or symbolic order, so those are one more formal function, ``D_name(order, argument)``.

    EXAMPLES::

        sage: from sage_radint.comparison.tokens import formal_derivative
        sage: formal_derivative("f", SR(2), x^2), formal_derivative("f", SR(-1), x)
        (D[0, 0](f)(x^2), D_f(-1, x))
    """
    if not (order.is_numeric() and order.is_integer() and 0 <= order.pyobject() <= 100):
        return function(f"D_{name}")(order, argument)
    if order.is_trivial_zero():
        return function(name)(argument)
    return FDerivativeOperator(function(name), [0] * int(order))(argument)
