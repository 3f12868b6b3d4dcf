r"""
Integrands as people type them. Nothing here evaluates text as Python.

Sage's own parser computes ``9^9^9^9`` and calls any function that is named, so this one checks each step first.
"""

import re
from collections.abc import Sequence
from typing import Any

from sage.all import QQ, SR, ZZ, Expression, e, infinity
from sage.rings.real_mpfr import create_RealNumber
from sage.symbolic.function_factory import function

from sage_radint.comparison.tokens import (
    CONSTANTS,
    FUNCTIONS,
    LETTER_CONSTANTS,
    SPECIAL,
    ParseError,
    Token,
    Word,
    formal_derivative,
    split_at_commas,
    tokenize,
)
from sage_radint.expressions.terms import rational

MAX_DEPTH = 100
MAX_DIGITS = 1000
MAX_EXPONENT = 10**6
MAX_ARGUMENT = 1000

_ROOT_SIGNS = {"\u221a": QQ((1, 2)), "\u221b": QQ((1, 3))}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_INFINITY = re.compile(r"(?i)([-+\u2212]?)\s*%?(?:oo|inf|infty|infinity|\u221e)|(m)inf")
_SUBSCRIPTED = {"li": "polylog", "psi": "psi"}
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lam|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega"
_SYMBOL = re.compile(rf"(?:[^\W\d_]|{_GREEK})[0-9]*(?:_[A-Za-z0-9]+)?")


def parse(text: str, maxima: bool = False, within: str = "") -> Expression:
    r"""
    Return the expression that ``text`` spells, or raise :class:`~sage_radint.comparison.tokens.ParseError`.

    The letters ``e``, ``E``, ``i`` and ``I`` are constants, except in Maxima's syntax, which ``maxima`` or any ``%``
    selects. There they are parameters, and are renamed ``e0`` and so on, since Sage prints its constants like them.
    There too a letter with a bracket after it is a formal function. With ``maxima``, a symbol may have any name.

    If ``text`` is one part of a problem, it stands ``within`` the whole, which decides the syntax and the new names.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse
        sage: parse("2x**3 - ln(x) asin(x)")
        2*x^3 - arcsin(x)*log(x)
        sage: parse("%e^(e*x)")
        e^(e0*x)
        sage: parse("e", within="%e^(e*x), x, e0, e")
        e00
        sage: parse("F((a + b*x)/x)*Si(x)", maxima=True)
        F((b*x + a)/x)*sin_integral(x)
        sage: parse("9^9^9^9")
        Traceback (most recent call last):
        ...
        ParseError: an exponent is past the limit of 1000000
    """
    whole = within or text
    parser = _Parser(tokenize(text), maxima or "%" in whole, is_typed=not maxima, whole=whole)
    try:
        expression = parser.sum()
    except ParseError:
        raise
    except (ArithmeticError, ValueError, RuntimeError, TypeError) as error:  # Sage's ways to refuse 1/0 and the like.
        raise ParseError(f"the expression has no value: {error}") from None
    if parser.next.kind != "end":
        raise ParseError(f"unexpected {parser.next}")
    return expression


def parse_integral(
    text: str, variable: str | None = None, maxima: bool = False, within: str = ""
) -> tuple[Expression, Expression]:
    r"""
    Return the integrand and the variable, from ``f``, ``f, t``, ``f dt`` or ``integrate(f, t)``.

    A variable that neither the text nor ``variable`` names is ``x``, or else the only symbol.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse_integral
        sage: parse_integral("sqrt(a + x)"), parse_integral("sqrt(t)"), parse_integral("integrate(x*t, t)")
        ((sqrt(a + x), x), (sqrt(t), t), (t*x, t))
    """
    text, within = _without_command(text), within or f"{text}, {variable}"
    if match := re.fullmatch(r"(.*[\s)]),?d([a-z])", text) or re.fullmatch(r"(.*),\s*([^\W\d]\w*)\s*", text):
        text, variable = match[1].removeprefix("\u222b"), match[2]
    f = parse(text, maxima, within)
    if variable is not None:
        x = parse(variable, maxima, within)
        if not x.is_symbol():
            raise ParseError(f"the variable must be a symbol, not {variable!r}")
        return f, x
    symbols = {str(symbol): symbol for symbol in f.variables()}
    if "x" not in symbols and len(symbols) > 1:
        raise ParseError(f"there is no x, so name the variable after a comma, as in '..., {min(symbols)}'")
    return f, SR.symbol("x") if "x" in symbols or not symbols else f.variables()[0]


def _without_command(text: str) -> str:
    match = re.fullmatch(r"(?i)(?:integrate|integral|int)\s*[(\[](.*)[)\]]", text.strip())
    return match[1] if match else text.strip()


def parse_problem(text: str) -> tuple[Expression, Expression, tuple[Expression, ...]]:
    r"""
    Return the integrand, the variable, and two limits or none. Limits come as in ``f, t, a, b`` or ``f, (t, a, b)``.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse_problem
        sage: parse_problem("integrate(exp(-t), (t, 0, oo))"), parse_problem("sqrt(x)")
        ((e^(-t), t, (0, +Infinity)), (sqrt(x), x, ()))
    """
    integrand, *rest = split_at_commas(_without_command(text))
    if len(rest) == 1 and rest[0][:1] in _BRACKETS and rest[0][-1] == _BRACKETS[rest[0][0]]:
        rest = split_at_commas(rest[0][1:-1])
    if len(rest) == 2 and _SYMBOL.fullmatch(rest[0]):
        raise ParseError("a definite integral needs the variable and both limits, as in 'f, x, 0, 1'")
    if len(rest) != 3:
        return *parse_integral(text), ()
    f, x = parse_integral(integrand, rest[0], within=text)
    return f, x, parse_limits(rest[1:], x, within=text)


def parse_limits(texts: list[str], x: Expression, within: str = "") -> tuple[Expression, ...]:
    r"""
    Return the limits of an integral in ``x``, which may be infinite.

    EXAMPLES::

        sage: from sage_radint.comparison.parsing import parse_limits
        sage: parse_limits(["-inf", "pi/2"], x)
        (-Infinity, 1/2*pi)
    """
    limits = []
    for text in texts:
        if text.strip().lower() == "n/a":
            raise ParseError(f"a limit is missing; for the quotient write ({text.strip()})")
        if match := _INFINITY.fullmatch(text.strip()):
            limits.append(SR(infinity if match[1] in ("", "+") else -infinity))
        else:
            limits.append(parse(text, within=within))
    if any(limit.has(x) for limit in limits):
        raise ParseError(f"a limit holds the variable {x}")
    return tuple(limits)


class _Parser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, tokens: list[Token], maxima: bool, is_typed: bool, whole: str) -> None:
        self.tokens, self.position, self.depth, self.maxima = tokens, 0, 0, maxima
        self.is_typed, self.whole = is_typed, whole
        # A person who types %pi may still write x(x + 1) for a product, as Maxima itself never does.
        self.factors = {a.text for a, b in zip(tokens, tokens[1:], strict=False) if is_typed and b.text != "("}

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
        if self.take("!"):
            base = _special(SPECIAL["factorial"], [base])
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
            if token.text.endswith(".") and self.next.is_spaced and self.starts_factor():
                raise ParseError(f"{token} may be a label or a factor; remove it, or write '*' after it")
            return _number(token.text)
        if token.text.lower() in FUNCTIONS:
            return self.call(token.text.lower())
        is_applied = self.next.text in _BRACKETS and not self.next.is_spaced
        return self.applied(token) if is_applied else self.name(token)

    def bracketed(self, arities: Sequence[int] = (1,), lists: int = 0) -> list[Any]:
        """Return the items in a bracket, of which the first ``lists`` are brackets of items themselves."""
        if self.next.text not in _BRACKETS:
            raise ParseError(f"expected a bracket but found {self.next}")
        closing = _BRACKETS[str(self.take(*_BRACKETS))]
        if 0 in arities and self.take(closing):
            return []
        items: list[Any] = []
        while not items or (len(items) < max(arities) and self.take(",")):
            items.append(self.bracketed(range(20)) if len(items) < lists else self.sum())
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
        is_reversed = name == "log" and self.next.text == "["  # Log[b, u] has its base first.
        arguments = self.bracketed(FUNCTIONS[name].arities)[:: -1 if is_reversed else 1]
        if any(u.is_numeric() and not u.is_exact() and abs(u.pyobject()) > 10**MAX_DIGITS for u in arguments):
            raise ParseError(f"a number is past the limit of {MAX_DIGITS} digits")
        if name == "exp":
            return _power(_power(SR(e), arguments[0]), exponent)
        if name == "sqrt":
            return _power(_power(arguments[0], SR(QQ((1, 2)))), exponent)
        return _power(SR(FUNCTIONS[name].apply(*arguments)), exponent)

    def applied(self, token: Token) -> Expression:
        """Read a name that has a bracket after it: a special function, a formal one, or a factor."""
        name = token.text.lower()
        if token.text in _SUBSCRIPTED and self.next.text == "[":  # As in Maxima's li[2](x).
            return _special(SPECIAL[_SUBSCRIPTED[name]], self.bracketed() + self.bracketed())
        if token.text == "Li" and not self.maxima:
            raise ParseError("Li has two meanings; write li(x) for the logarithmic integral, or polylog(n, x)")
        if name in SPECIAL:
            lists = 2 if name in ("hypergeometric", "hypergeometricpfq") else 0
            return _special(SPECIAL[name], self.bracketed(SPECIAL[name].arities, lists))
        if self.maxima and token.text == "Derivative":
            return self.derivative()
        if self.maxima and _SYMBOL.fullmatch(token.text) and token.text not in self.factors:
            return function(token.text)(*self.bracketed(range(1, 20)))
        following = [later.text for later in self.tokens[self.position : self.position + 3]]
        is_constant = token.text in CONSTANTS or token.text in LETTER_CONSTANTS
        if not is_constant and (len(token.text) > 1 or following[2:] in ([")"], ["]"])):
            raise ParseError(f"unknown function {token}; if it is a factor, write '*' after it")
        return self.name(token)

    def derivative(self) -> Expression:
        """Read the brackets of ``Derivative(n)(f)(x)``."""
        (order,) = self.bracketed()
        words = [token.text for token in self.tokens[self.position : self.position + 3]]
        if len(words) < 3 or _BRACKETS.get(words[0]) != words[2] or not _SYMBOL.fullmatch(words[1]):
            raise ParseError("write a formal derivative as Derivative(n)(f)(x)")
        self.position += 3
        return formal_derivative(words[1], order, *self.bracketed())

    def name(self, token: Token) -> Expression:
        if token.text in CONSTANTS:
            return SR(CONSTANTS[token.text])
        if token.text in LETTER_CONSTANTS:
            return self.renamed(token.text) if self.maxima else SR(LETTER_CONSTANTS[token.text])
        if _INFINITY.fullmatch(token.text):
            raise ParseError("a part of the expression is not finite")
        is_symbol = _SYMBOL.fullmatch(token.text) or (not self.is_typed and token.text.isascii())
        if not is_symbol or not token.text.isidentifier():
            raise ParseError(f"unknown name {token}; a symbol is one letter, as in a*x, a1 or alpha")
        return SR.symbol(token.text)

    def renamed(self, letter: str) -> Expression:
        name = letter + "0"
        while re.search(rf"(?<![^\W\d]){name}\b", self.whole):
            name += "0"
        return SR.symbol(name)


def _special(word: Word, arguments: list[Any]) -> Expression:
    """Apply a special function, unless Sage might work out a huge value of it, as for ``gamma(10^9)``."""
    flat = [u for argument in arguments for u in (argument if isinstance(argument, list) else [argument])]
    if any(u.is_numeric() and abs(u.pyobject()) > MAX_ARGUMENT for u in flat):
        raise ParseError(f"an argument of a special function is past the limit of {MAX_ARGUMENT}")
    return SR(word.apply(*arguments))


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
    if (number := rational(base)) is not None and number < 0 and rational(exponent) is not None:
        return SR(-1) ** exponent * (-base) ** exponent  # Sage would take the real root in (-8)^(2/3).
    return base**exponent
