r"""
An integrand on `(0, 1)` or `(0, \infty)` as a sum of products of powers.

The atoms of a product are of these kinds. Circular and hyperbolic functions are read as exponentials, so their
products become sums.

============= ============================================================================================
``x``         the variable
``minus_log`` `-\log x`, on `(0, 1)`
``base``      a sum of powers of `x` that begins with 1, irreducible as far as it has rational coefficients
``log``       the logarithm of one of those
``exp``       the exponential of an atom to a power
another name  that function, of constants and of a last argument `c x^k`
============= ============================================================================================
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from itertools import combinations
from typing import Any, NamedTuple

from sage.all import QQ, SR, Expression, I, gcd, lcm, log, pi

from sage_radint.analysis.constants.identities import HYPERBOLIC
from sage_radint.analysis.constants.values import Values
from sage_radint.control.clock import checkpoint
from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.conditions import Conditions
from sage_radint.expressions.functions import ANGULAR, INVERSIONS, RECIPROCAL, lookup
from sage_radint.expressions.meijer import MeijerG
from sage_radint.expressions.terms import (
    HALF,
    ONE,
    ZERO,
    Key,
    integer,
    nonpositive_integer,
    operation,
    rational,
    summands,
    total,
)

#: The most terms of a sum, and the highest degree of a polynomial that is factored.
MOST_TERMS, HIGHEST_DEGREE = 300, 24


class Atom(NamedTuple):
    """What a power is taken of. The ``operands`` are keys of expressions, and atoms."""

    kind: str
    operands: tuple[Any, ...] = ()


X, MINUS_LOG = Atom("x"), Atom("minus_log")


@dataclass(frozen=True, eq=False)
class Product:
    r"""
    The ``constant`` times the ``powers`` of atoms.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.reading import X, Product
        sage: binomial = [Product(), Product(SR(1), {X: x})]
        sage: [(term.constant, term.exponent(X)) for term in Product.multiplied(binomial, binomial)]
        [(1, 0), (2, x), (1, 2*x)]
    """

    constant: Expression = ONE
    powers: dict[Atom, Expression] = field(default_factory=dict)

    def __mul__(self, other: "Product") -> "Product":
        powers = self.powers | {atom: (self.exponent(atom) + k).expand() for atom, k in other.powers.items()}
        return Product(self.constant * other.constant, {a: k for a, k in powers.items() if not k.is_trivial_zero()})

    def exponent(self, atom: Atom) -> Expression:
        """Return the exponent of ``atom``."""
        return self.powers.get(atom, ZERO)

    def atoms(self, kind: str) -> list[Atom]:
        """Return the atoms of one ``kind``."""
        return [atom for atom in self.powers if atom.kind == kind]

    def without(self, *atoms: Atom) -> "Product":
        """Return the product of the other factors."""
        return Product(self.constant, {atom: k for atom, k in self.powers.items() if atom not in atoms})

    @property
    def is_monomial(self) -> bool:
        """Whether the only atom is the variable."""
        return self.powers.keys() <= {X}

    def is_natural(self, atom: Atom) -> bool:
        """Return whether the exponent of ``atom`` is a natural number."""
        return nonpositive_integer(-self.exponent(atom))

    @staticmethod
    def gathered(terms: Iterable["Product"]) -> list["Product"]:
        """Return the sum of the ``terms`` with like ones added."""
        like: dict[Any, Product] = {}
        for term in terms:
            key = frozenset((atom, Key(k)) for atom, k in term.powers.items())
            known = like.get(key)
            like[key] = Product((known.constant + term.constant).expand(), term.powers) if known else term
        if len(like) > MOST_TERMS:
            raise Declined
        return [term for term in like.values() if not term.constant.is_trivial_zero()]

    @staticmethod
    def multiplied(*sums: list["Product"]) -> list["Product"]:
        """Return the product of some ``sums``, multiplied out."""
        checkpoint()
        return reduce(lambda first, second: Product.gathered(p * q for p in first for q in second), sums, [Product()])


class Reader:
    r"""
    The reading of functions on `(0, 1)` if ``is_bounded``, and otherwise on `(0, \infty)`. It adds to ``conditions``.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.reading import X, Reader
        sage: reader = Reader(Conditions(Oracle(x)), True)
        sage: (term,) = reader.terms(sqrt(4/x^2 - 4))
        sage: term.constant, term.exponent(X), [reader.expression(atom) for atom in term.atoms("base")]
        (2, -1, [-x + 1, x + 1])
        sage: len(reader.terms(sin(x)^2*sin(2*x)))
        4
    """

    def __init__(self, conditions: Conditions, is_bounded: bool, is_principal: bool = False) -> None:
        self.conditions, self.x, self.is_bounded, self.is_principal = conditions, conditions.x, is_bounded, is_principal

    def terms(self, e: Expression) -> list[Product]:
        """Return ``e`` as a sum."""
        name, operands = operation(e), e.operands()
        if not e.has(self.x):
            return Product.gathered([Product(e)])
        if not name:
            return [Product(ONE, {X: ONE})]
        if name == "+":
            terms = Product.gathered(term for operand in operands for term in self.terms(operand))
            is_polynomial = all(t.is_monomial and rational(t.exponent(X)) is not None for t in terms)
            is_rational = all(rational(term.constant) is not None for term in terms)
            return [self._polynomial(terms)] if terms and is_polynomial and is_rational else terms
        if name == "*":
            return Product.multiplied(*map(self.terms, operands))
        if name == "^":
            return self._power(*operands)
        if name == "exp":
            return [self._exponential(self.terms(operands[0]))]
        if name == "log":
            return self._logarithm(self.single(self.terms(operands[0])))
        if name in ANGULAR:
            return self._angular(name, self.terms(operands[0]))
        if name in ("abs", "sgn"):
            inner = self.single(self.terms(operands[0]))
            modulus = self.power(inner * inner, SR(HALF))
            return [modulus if name == "abs" else modulus * self.power(inner, -ONE)]
        if name in RECIPROCAL:
            return [self._function(RECIPROCAL[name], [1 / operands[0]])]
        return [self._function(name, operands)]

    def expression(self, atom: Atom) -> Expression:
        """Return the variable, or a base, as an expression."""
        return self.x if atom == X else atom.operands[0].expression

    def monomials(self, base: Atom) -> list[Product]:
        """Return the terms of a ``base``, with the constant first."""
        terms = [self.terms(term)[0] for term in summands(self.expression(base))]
        return sorted(terms, key=lambda term: bool(term.powers))

    def transforms(self, atom: Atom) -> list[MeijerG]:
        """Return the function ``atom`` as the sum that its row gives, which is empty if it has no transform."""
        if atom.kind == "log" and (atom.operands[0].kind != "base" or len(self.monomials(atom.operands[0])) > 2):
            return []
        keys = atom.operands[0].operands if atom.kind == "log" else atom.operands
        row = lookup(atom.kind, len(keys))
        return row.mellin(*(key.expression for key in keys)) if row and row.mellin else []

    def expanded(self, terms: Iterable[Product]) -> list[Product]:
        """Return the sum of ``terms``, with the natural powers of bases multiplied out."""
        found = []
        for term in terms:
            bases = [atom for atom in term.atoms("base") if term.is_natural(atom)]
            if any(int(term.powers[atom]) > MOST_TERMS for atom in bases):
                raise Declined
            sums = [self.monomials(atom) for atom in bases for _ in range(int(term.powers[atom]))]
            found += Product.multiplied([term.without(*bases)], *sums)
        return Product.gathered(found)

    def single(self, terms: list[Product]) -> Product:
        """Return the sum of the ``terms`` as one product."""
        if len(terms) == 1:
            return terms[0]
        common = Product()
        for atom in dict.fromkeys(atom for term in terms for atom in term.powers if atom != X):
            steps = [integer(term.exponent(atom) - terms[0].exponent(atom)) for term in terms]
            if None not in steps:
                common *= Product(ONE, {atom: terms[0].exponent(atom) + min(steps)})
        inverse = Product(ONE, {atom: -k for atom, k in common.powers.items()})
        rest = self.expanded(term * inverse for term in terms)
        if rest and all(term.is_monomial for term in rest):
            return common * self._polynomial(rest)
        return common * self._sum_with_root(rest)

    def power(self, product: Product, exponent: Expression) -> Product:
        """Return a power of ``product``. Unless that is a natural one, its bases must not vanish."""
        for atom in () if nonpositive_integer(-exponent) else product.powers:
            is_real_exponential = atom.kind == "exp" and self.conditions.oracle.is_real(product.powers[atom])
            if atom.kind == "base":
                if integer(exponent) != -1 or not self.is_pole(atom):
                    self._require_positive(atom)
            elif atom not in (X, MINUS_LOG) and not is_real_exponential and integer(exponent) is None:
                raise Declined
        powers = {atom: (k * exponent).expand() for atom, k in product.powers.items()}
        return Product() * Product(self.conditions.power(product.constant, exponent), powers)

    def binomials(self, product: Product) -> Product:
        """Return ``product`` with bases merged into binomials, where that leaves natural powers of the others."""
        bases = [atom for atom in product.atoms("base") if not product.is_natural(atom)]
        bases = bases if len(bases) <= 6 else []
        for group in (group for count in range(len(bases), 1, -1) for group in combinations(bases, count)):
            steps = [integer(product.powers[atom] - product.powers[group[0]]) for atom in group]
            if None not in steps and len(terms := Product.multiplied(*map(self.monomials, group))) == 2:
                least = product.powers[group[0]] + min(steps)
                merged = Product(ONE, {self._base(terms): least} | dict.fromkeys(group, -least))
                return self.binomials(product * merged)
        return product

    def _power(self, base: Expression, exponent: Expression) -> list[Product]:
        if exponent.has(self.x):
            logarithm = self._logarithm(self.single(self.terms(base)))
            return [self._exponential(Product.multiplied(self.terms(exponent), logarithm))]
        if nonpositive_integer(-exponent) and int(exponent) <= MOST_TERMS:
            return Product.multiplied(*[self.terms(base)] * int(exponent))
        return [self.power(self.single(self.terms(base)), exponent)]

    def _base(self, terms: list[Product]) -> Atom:
        return Atom("base", (Key(total(term.constant * self.x ** term.exponent(X) for term in terms)),))

    def _polynomial(self, terms: list[Product]) -> Product:
        """Return a sum of monomials as its lowest one times bases."""
        lowest = terms[0]
        for term in terms[1:]:
            lowest = term if self.conditions.sign(term.exponent(X) - lowest.exponent(X)) < 0 else lowest
        inverse = self.power(lowest, -ONE)
        terms = [Product(term.constant.normalize(), term.powers) for term in (term * inverse for term in terms)]
        numbers = [(rational(term.constant), rational(term.exponent(X))) for term in terms]
        if len(terms) == 1:
            return lowest
        if all(c is not None and k is not None for c, k in numbers):
            index = lcm([k.denominator() for _, k in numbers])
            is_plain = len(terms) == 2 and any(abs(c) != 1 for c, _ in numbers)
            if not is_plain and index * max(k for _, k in numbers) <= HIGHEST_DEGREE:
                for p, n in QQ["t"]({int(k * index): c for c, k in numbers}).factor():
                    prime = [Product(SR(c / p[0]), {X: SR(k) / index}) for k, c in p.dict().items()]
                    lowest *= Product(ONE, {self._base(prime): SR(n)})
                return lowest
        return lowest * Product(ONE, {self._base(terms): ONE})

    def _require_positive(self, base: Atom) -> None:
        _, *others = self.monomials(base)
        if len(others) == 1 and not self.is_bounded:
            self.conditions.keep(others[0].constant)
        elif len(others) == 1 and integer(others[0].constant) != -1:
            self.conditions.keep(1 + others[0].constant)
        elif len(others) > 1 and self.period(base) is None:
            raise Declined

    def is_pole(self, base: Atom) -> bool:
        """Return whether the integral is a principal value, and ``base`` is a binomial with a zero inside the range."""
        others = self.monomials(base)[1:] if self.is_principal else []
        return len(others) == 1 and self.conditions.sign(others[0].constant + int(self.is_bounded)) < 0

    def vanishes_at_one(self, base: Atom) -> bool:
        """Return whether ``base`` vanishes at the upper end."""
        return self.is_bounded and self.expression(base).subs({self.x: 1}).is_trivial_zero()

    def period(self, base: Atom) -> Any:
        """Return the least `k` for which ``base`` divides `1 - x^k`, or ``None``."""
        numbers = [(rational(term.constant), rational(term.exponent(X))) for term in self.monomials(base)]
        if any(c is None or k is None for c, k in numbers):
            return None
        unit = gcd([k for _, k in numbers])
        if max(k for _, k in numbers) > unit * HIGHEST_DEGREE:
            return None
        p = QQ["t"]({int(k / unit): c for c, k in numbers})
        return unit * p.monic().is_cyclotomic(certificate=True) or None

    def _sum_with_root(self, terms: list[Product]) -> Product:
        r"""Read `w \pm \sqrt{w^2 + m}`, for monomials `w` and `m`, as the exponential of an inverse function."""
        if len(terms) != 2 or terms[0].is_monomial == terms[1].is_monomial:
            raise Declined
        w, root = terms if terms[0].is_monomial else terms[::-1]
        gap = self.expanded([root * root, w * w * Product(-ONE)])
        if len(gap) != 1 or not gap[0].is_monomial or any(atom.kind not in ("x", "base") for atom in root.powers):
            raise Declined
        of_w, of_root, of_gap = (self.conditions.sign(part.constant) for part in (w, root, gap[0]))
        scale = self.power(gap[0] * Product(SR(of_gap)), SR(HALF))
        ratio = w * self.power(scale * Product(SR(of_w)), -ONE)
        angle = Atom("arcsinh" if of_gap > 0 else "arccosh", (Key(ratio.constant * self.x ** ratio.exponent(X)),))
        sign = of_root if of_gap > 0 else of_w
        return scale * Product(SR(sign), {Atom("exp", (angle, Key(ONE))): SR(of_w * of_root)})

    def _exponential(self, terms: list[Product]) -> Product:
        value = Product()
        for term in self.expanded(terms):
            if len(term.powers) > 1:
                raise Declined
            if not term.powers:
                value *= Product(Values(self.conditions.oracle).apply("exp", term.constant))
                continue
            ((atom, k),) = term.powers.items()
            if atom == MINUS_LOG and integer(k) == 1:
                value *= Product(ONE, {X: -term.constant})
            elif atom.kind == "log" and integer(k) == 1:
                value *= self.power(self.primes(atom.operands[0]), term.constant)
            else:
                value *= Product(ONE, {Atom("exp", (atom, Key(k))): term.constant})
        return value

    def primes(self, atom: Atom) -> Product:
        """Return ``atom`` in its prime factors."""
        return self._polynomial(self.monomials(atom)) if atom.kind == "base" else Product(ONE, {atom: ONE})

    def _logarithm(self, product: Product) -> list[Product]:
        self.power(product, SR(HALF))  # Each factor must be positive.
        terms = [Product(log(product.constant))]
        merged = self.binomials(Product(ONE, {atom: k * pi for atom, k in product.powers.items()}))  # Equal ones only.
        for atom, k in merged.powers.items():
            if atom.kind == "exp":
                inner = {atom.operands[0]: atom.operands[1].expression}
            else:
                inner = {MINUS_LOG if atom == X and self.is_bounded else Atom("log", (atom,)): ONE}
            terms.append(Product(k / pi * (-1 if atom == X and self.is_bounded else 1), inner))
        return Product.gathered(terms)

    def _angular(self, name: str, angle: list[Product]) -> list[Product]:
        unit = ONE if name in HYPERBOLIC else SR(I)
        up, down = (self._exponential(Product.multiplied(angle, [Product(sign * unit)])) for sign in (1, -1))
        sine = Product.gathered([up * Product(HALF / unit), down * Product(-HALF / unit)])
        cosine = Product.gathered([up * Product(SR(HALF)), down * Product(SR(HALF))])
        pairs = ((sine, ANGULAR[name].sine), (cosine, ANGULAR[name].cosine))
        return Product.multiplied(*(part if k > 0 else [self.power(self.single(part), -ONE)] for part, k in pairs if k))

    def _function(self, name: str, operands: list[Expression]) -> Product:
        *parameters, last = operands
        argument = self.single(self.terms(last))
        if not argument.is_monomial or any(part.has(self.x) for p in parameters for part in (p, *p.operands())):
            raise Declined
        c, sign = argument.constant, 1
        if name in INVERSIONS and name not in ("arccos", "arccosh") and self.conditions.sampled_sign(c) < 0:
            c, sign = -c, -1
        keys = map(Key, (*parameters, c * self.x ** argument.exponent(X)))
        return Product(SR(sign), {Atom(name, tuple(keys)): ONE})
