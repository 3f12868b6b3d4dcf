r"""
Integrands as people type them. Nothing here evaluates text as Python.

Sage's own parser computes ``9^9^9^9`` and calls any function that is named, so this one checks each step first.
"""

import re
from collections.abc import Callable
from typing import Any

import sage.all
from sage.all import QQ, SR, ZZ, Expression, I, e, pi
from sage.rings.real_mpfr import create_RealNumber

from sage_radint.comparison.tokens import ParseError, Token, tokenize

MAX_DEPTH = 100
MAX_DIGITS = 1000
MAX_EXPONENT = 10**6

_CIRCULAR = [stem + h for stem in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")]
_OWN_NAMES = [*_CIRCULAR, "exp", "log", "sqrt", "sgn", "real_nth_root", "erf", "erfc", "erfi", "lambert_w", "dilog"]
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(sage.all, name) for name in _OWN_NAMES},
    **{prefix + name: getattr(sage.all, "arc" + name) for name in _CIRCULAR for prefix in ("arc", "a", "ar")},
    **dict.fromkeys(["sign", "signum"], sage.all.sgn),
    "ln": sage.all.log,
    "log10": lambda u: sage.all.log(u, 10),
    "log2": lambda u: sage.all.log(u, 2),
    "abs": abs,
    "cbrt": lambda u: u ** QQ((1, 3)),
}
_ARITIES = {"log": (1, 2), "real_nth_root": (2,)}
_ROOT_SIGNS = {"\u221a": QQ((1, 2)), "\u221b": QQ((1, 3))}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_CONSTANTS = {"%e": e, "%pi": pi, "%i": I, "pi": pi, "Pi": pi, "golden_ratio": sage.all.golden_ratio}
_LETTER_CONSTANTS = {"e": e, "E": e, "i": I, "I": I}
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lam|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"
_SYMBOL = re.compile(rf"(?:[^\W\d_]|{_GREEK})[0-9]*(?:_[A-Za-z0-9]+)?")


def parse(text: str, maxima: bool = False) -> Expression:
    r"""
    Return the expression that ``text`` spells, or raise :class:`~sage_radint.comparison.tokens.ParseError`.

    The letters ``e``, ``E``, ``i`` and ``I`` are constants, except in Maxima's syntax, which ``maxima`` or any ``%``
    selects. There they are parameters, and are renamed ``e0`` and so on, since Sage prints its constants like them.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse
        sage: parse("2x**3 - ln(x) asin(x)")
        2*x^3 - arcsin(x)*log(x)
        sage: parse("%e^(e*x)")
        e^(e0*x)
        sage: parse("9^9^9^9")
        Traceback (most recent call last):
        ...
        ParseError: an exponent is past the limit of 1000000
    """
    parser = _Parser(tokenize(text), maxima or "%" in text)
    try:
        expression = parser.sum()
    except ParseError:
        raise
    except (ArithmeticError, ValueError, RuntimeError) as error:  # Sage's ways to refuse 1/0 and oo - oo.
        raise ParseError(f"the expression has no value: {error}") from None
    if parser.next.kind != "end":
        raise ParseError(f"unexpected {parser.next}")
    return expression


def parse_integral(text: str, variable: str | None = None, maxima: bool = False) -> tuple[Expression, Expression]:
    r"""
    Return the integrand and the variable, from ``f``, ``f, t``, ``f dt`` or ``integrate(f, t)``.

    A variable that neither the text nor ``variable`` names is ``x``, or else the only symbol.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse_integral
        sage: parse_integral("sqrt(a + x)"), parse_integral("sqrt(t)"), parse_integral("integrate(x*t, t)")
        ((sqrt(a + x), x), (sqrt(t), t), (t*x, t))
    """
    text = text.strip()
    if match := re.fullmatch(r"(?i)(?:integrate|integral|int)\s*[(\[](.*)[)\]]", text):
        text = match[1]
    if match := re.fullmatch(r"(.*[\s)]),?d([a-z])", text) or re.fullmatch(r"(.*),\s*([^\W\d]\w*)\s*", text):
        text, variable = match[1].removeprefix("\u222b"), match[2]
    f = parse(text, maxima)
    if variable is not None:
        x = parse(variable, maxima)
        if not x.is_symbol():
            raise ParseError(f"the variable must be a symbol, not {variable!r}")
        return f, x
    symbols = {str(symbol): symbol for symbol in f.variables()}
    if "x" not in symbols and len(symbols) > 1:
        raise ParseError(f"there is no x, so name the variable after a comma, as in '..., {min(symbols)}'")
    return f, SR.symbol("x") if "x" in symbols or not symbols else f.variables()[0]


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[Token], maxima: bool) -> None:
        self.tokens, self.position, self.depth, self.maxima = tokens, 0, 0, maxima

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *signs: str) -> str | None:
        if self.next.kind != "sign" or self.next.text not in signs:
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def starts_factor(self) -> bool:
        return self.next.kind == "name" or self.next.text in _BRACKETS or self.next.text in _ROOT_SIGNS

    def sum(self) -> Expression:
        total = self.product()
        while sign := self.take("+", "-"):
            total = total + self.product() if sign == "+" else total - self.product()
        return total

    def product(self) -> Expression:
        total = self.signed()
        while (sign := self.take("*", "/")) or self.starts_factor():
            factor = self.signed()
            if sign == "/" and self.starts_factor() and not (factor.is_numeric() and self.next.is_spaced):
                raise ParseError(f"it is unclear whether {self.next} is in the denominator; add '*' or parentheses")
            total = total / factor if sign == "/" else total * factor
        return total

    def signed(self) -> Expression:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise ParseError(f"the nesting is past the limit of {MAX_DEPTH} levels")
        sign = self.take("+", "-")
        value = self.power() if sign is None else self.signed() if sign == "+" else -self.signed()
        self.depth -= 1
        if value.is_infinity() or (value.is_constant() and str(value) == "NaN"):
            raise ParseError("a part of the expression is not finite")
        return value

    def power(self) -> Expression:
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.signed()
        is_glued = self.tokens[self.position - 1].kind == "number" and not self.next.is_spaced
        if is_glued and _SYMBOL.fullmatch(self.next.text) and not base.variables():
            raise ParseError(f"it is unclear whether {self.next} is in the exponent; add '*' or parentheses")
        return _power(base, exponent)

    def atom(self) -> Expression:
        token = self.next
        if root := self.take(*_ROOT_SIGNS):
            return _power(self.bracketed()[0] if self.next.text in _BRACKETS else self.signed(), SR(_ROOT_SIGNS[root]))
        if token.text in _BRACKETS:
            return self.bracketed()[0]
        if token.kind not in ("number", "name"):
            raise ParseError(f"expected a number, a name or '(' but found {token}")
        self.position += 1
        if token.kind == "number":
            return _number(token.text)
        return self.call(token.text.lower()) if token.text.lower() in _FUNCTIONS else self.name(token)

    def bracketed(self, arities: tuple[int, ...] = (1,)) -> list[Expression]:
        closing = _BRACKETS[str(self.take(*_BRACKETS))]
        items = [self.sum()]
        while len(items) < max(arities) and self.take(","):
            items.append(self.sum())
        if len(items) not in arities or not self.take(closing):
            raise ParseError(f"expected {closing if len(items) in arities else ','!r} but found {self.next}")
        return items

    def call(self, name: str) -> Expression:
        exponent = SR.one()
        if self.take("^"):  # As in sin^2(x).
            if not self.next.text.isdecimal():
                raise ParseError(f"write a power of {name} as {name}(x)^n, and an inverse function by its name")
            exponent = self.atom()
        if self.next.text not in _BRACKETS:
            raise ParseError(f"the function {name} needs parentheses, as in {name}(x)")
        if name == "log" and self.next.text == "[":  # Log[b, u] has its base first.
            arguments = self.bracketed(_ARITIES[name])[::-1]
        else:
            arguments = self.bracketed(_ARITIES.get(name, (1,)))
        if any(u.is_numeric() and not u.is_exact() and abs(u.pyobject()) > 10**MAX_DIGITS for u in arguments):
            raise ParseError(f"a number is past the limit of {MAX_DIGITS} digits")
        if name == "exp":
            return _power(_power(SR(e), arguments[0]), exponent)
        if name == "sqrt":
            return _power(_power(arguments[0], SR(QQ((1, 2)))), exponent)
        return _power(SR(_FUNCTIONS[name](*arguments)), exponent)

    def name(self, token: Token) -> Expression:
        if token.text in _CONSTANTS:
            return SR(_CONSTANTS[token.text])
        if token.text in _LETTER_CONSTANTS:
            return self.renamed(token.text) if self.maxima else SR(_LETTER_CONSTANTS[token.text])
        following = [later.text for later in self.tokens[self.position : self.position + 3]]
        is_applied = self.next.text in _BRACKETS and not self.next.is_spaced
        if is_applied and (len(token.text) > 1 or following[2:] in ([")"], ["]"])):
            raise ParseError(f"unknown function {token}; if it is a factor, write '*' after it")
        if not _SYMBOL.fullmatch(token.text) or not token.text.isidentifier():
            raise ParseError(f"unknown name {token}; a symbol is one letter, as in a*x, a1 or alpha")
        return SR.symbol(token.text)

    def renamed(self, letter: str) -> Expression:
        while any(token.text == letter for token in self.tokens):
            letter += "0"
        return SR.symbol(letter)


def _number(text: str) -> Expression:
    digits, _, exponent = text.lower().partition("e")
    if len(digits) > MAX_DIGITS or len(exponent) > 5 or abs(int(exponent or 0)) > MAX_DIGITS:
        raise ParseError(f"a number is past the limit of {MAX_DIGITS} digits")
    return SR(ZZ(text, 10) if text.isdecimal() else create_RealNumber(text))


def _numbers(expression: Expression) -> list[Any]:
    if expression.is_numeric():
        return [part.pyobject() for part in (expression.real_part(), expression.imag_part())]
    return [number for operand in expression.operands() for number in _numbers(operand)]


def _power(base: Expression, exponent: Expression) -> Expression:
    """Return the power, unless Sage might multiply out a huge number on the way, as for ``(2*x)^(10^9)``."""
    if exponent.is_trivially_equal(1):
        return base
    largest = max(map(abs, _numbers(exponent)), default=1)
    if largest > MAX_EXPONENT:
        raise ParseError(f"an exponent is past the limit of {MAX_EXPONENT}")
    # The numbers under a logarithm count too, since exp(n*log(2)) is 2^n.
    numbers = _numbers(base) + ([] if exponent.is_numeric() else _numbers(exponent))
    bits = max((number.height().nbits() for number in map(QQ, numbers) if number), default=0)
    if bits * largest > 20 * MAX_EXPONENT:
        raise ParseError("a power is past the limit on the size of numbers")
    return base**exponent
