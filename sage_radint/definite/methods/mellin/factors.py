r"""
A product as `x^{s - 1}` times at most two of Meijer's functions of powers of `x`, on `(0, \infty)`.

The upper end of `(0, 1)` belongs to a factor that vanishes beyond it. A logarithm is a derivative in an exponent.

These are two Bessel functions, and the exponential times a Bessel or a confluent function. They are told by the shapes
of their transforms, so the sine counts as a `J`, Airy's function as a `K`, and the error function as a confluent one.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations

from sage.all import SR, Expression, I, cos, gamma, pi

from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.reading import MINUS_LOG, Atom, Product, Reader, X
from sage_radint.expressions.functions.elementary import ROOT_PI, of_multiple
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.terms import HALF, ONE, Key, integer, nonpositive_integer
from sage_radint.families.bessel.rows import TRANSFORMS

#: What is added to the exponent of the variable, of the base that ends `(0, 1)`, and of another base.
AT_ZERO, AT_ONE, ELSEWHERE = (SR.symbol(f"radint_epsilon_{k}") for k in range(3))
_PLAIN = {"x", "minus_log", "base", "log"}


@dataclass(frozen=True, eq=False)
class Term:
    r"""
    The ``constant`` times `x^{s - 1}` and the ``factors``, differentiated in some symbols to their ``orders``, at 0.

    Each factor is `G(c x^k)` alone.
    """

    constant: Expression
    s: Expression
    factors: list[MeijerG]
    orders: dict[Expression, int]


def terms_of(products: list[Product], reader: Reader) -> list[Term]:
    r"""
    Return the sum of the ``products`` as one of terms, or raise ``Undecided``.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.factors import Reader, terms_of
        sage: reader = Reader(Conditions(Oracle(x)), False)
        sage: [len(term.factors) for term in terms_of(reader.terms(exp(-x)*bessel_K(0, x)/(1 + x)), reader)]
        [2]
    """
    found = []
    for product in _with_real_functions(reader.expanded(products), reader):
        for rest, factors in _with_transforms(product, [], reader):
            for each, paired in _paired(rest, factors, reader):
                plain, more, orders = _without_logarithms(each, paired, reader)
                found += [_term(term, more, orders, reader) for term in reader.expanded([reader.binomials(plain)])]
    return found


def _with_real_functions(products: list[Product], reader: Reader) -> list[Product]:
    """Put sines and cosines for the imaginary exponentials, and hyperbolic ones for real ones that come in pairs."""
    conditions, found = reader.conditions, []
    for product in products:
        sums = [[product.without(*product.atoms("exp"))]]
        for atom in product.atoms("exp"):
            real, imag = conditions.parts(product.powers[atom])
            sums.append([Product() * Product(ONE, {atom: real})])
            if not imag.is_trivial_zero():
                sign = conditions.sampled_sign(imag)
                sums.append(_even_and_odd(atom, I * sign * imag, sign))
        found += Product.multiplied(*sums)
    found = Product.gathered(found)
    for atom in dict.fromkeys(atom for product in found for atom in product.atoms("exp")):
        sums = [[product] if atom not in product.powers else _hyperbolic(product, atom, reader) for product in found]
        form = Product.gathered(term for each in sums for term in each)
        if len(form) < len(found) or atom.operands[0].kind not in ("x", "arcsinh"):
            found = form
    return found


def _hyperbolic(product: Product, atom: Atom, reader: Reader) -> list[Product]:
    sign = reader.conditions.sampled_sign(product.powers[atom])
    return Product.multiplied([product.without(atom)], _even_and_odd(atom, sign * product.powers[atom], sign))


def _even_and_odd(atom: Atom, c: Expression, sign: int) -> list[Product]:
    operands = (*atom.operands, Key(c.expand()))
    return [Product(ONE, {Atom("cosh", operands): ONE}), Product(SR(sign), {Atom("sinh", operands): ONE})]


def _with_transforms(product: Product, factors: list[MeijerG], reader: Reader) -> Iterator[tuple[Product, list]]:
    """Yield the terms in which each function is one of the ``factors``."""
    atom = next((atom for atom in product.powers if atom.kind not in _PLAIN), None)
    if atom is None:
        yield product, factors
        return
    count = ONE if atom.kind == "exp" else product.powers[atom]
    if not nonpositive_integer(-count) or len(factors) > 3:
        raise Declined
    rest = product * Product(ONE, {atom: -product.powers[atom] / count})
    terms = [g for g in _transforms(atom, product, reader) if reader.conditions.sign(g.where.subs({reader.x: 1})) > 0]
    if not terms:
        raise Declined
    for g in terms:
        for each, more in _taken(g, rest, factors, reader):
            yield from _with_transforms(each, more, reader)


def _taken(g: MeijerG, rest: Product, factors: list[MeijerG], reader: Reader) -> Iterator[tuple[Product, list]]:
    """Yield the terms of the product, with `G` alone among the ``factors``."""
    bare = [replace(g, factor=ONE)] if any(g.shape) else []
    for product in Product.multiplied([rest], reader.terms(g.factor)):
        yield product, [*factors, *bare]


def _transforms(atom: Atom, product: Product, reader: Reader) -> list[MeijerG]:
    name = atom.kind
    if name not in ("exp", "cosh", "sinh"):
        return reader.transforms(atom)
    inner, k = atom.operands[0], atom.operands[1].expression
    c = product.powers[atom] if name == "exp" else atom.operands[2].expression
    if inner == X and reader.conditions.oracle.is_real(c):
        return reader.transforms(Atom(name, (Key(c * reader.x**k),)))
    if inner == X:
        terms = reader.transforms(Atom(name.removesuffix("h"), (Key((-I * c).expand() * reader.x**k),)))
        return [g.times(I if name == "sinh" else 1) for g in terms]
    if integer(k) != 1 or len(inner.operands) != 1:
        return []

    def bases_left(g: MeijerG) -> int:
        rest = product * reader.single(reader.terms(g.factor))
        return sum(not rest.is_natural(base) for base in rest.atoms("base"))

    return sorted(of_multiple(name, c, inner.kind, inner.operands[0].expression), key=bases_left)[:1]


def _paired(product: Product, factors: list[MeijerG], reader: Reader) -> Iterator[tuple[Product, list[MeijerG]]]:
    for f, g in combinations(factors, 2):
        pair = product_of(f, g, lambda z: reader.conditions.sign(z.subs({reader.x: 1})))
        if pair is not None:
            for each, more in _taken(pair, product, [h for h in factors if h is not f and h is not g], reader):
                yield from _paired(each, more, reader)
            return
    yield product, factors


def _without_logarithms(product: Product, factors: list[MeijerG], reader: Reader) -> tuple[Product, list, dict]:
    """Return the rest, the factors, and the orders of the derivatives."""
    orders: dict[Expression, int] = {}
    for atom in [*product.atoms("minus_log"), *product.atoms("log")]:
        base, n = X if atom == MINUS_LOG else atom.operands[0], product.powers[atom]
        if not product.is_natural(atom) or base == MINUS_LOG:
            raise Declined
        product = product.without(atom) * Product(SR(-1) ** n if atom == MINUS_LOG else ONE)
        primes = reader.primes(base)
        symbol = AT_ZERO if base == X else AT_ONE if reader.vanishes_at_one(base) else ELSEWHERE
        is_alone = int(n) == 1 and not primes.powers.keys() & product.powers.keys()
        if symbol is ELSEWHERE and is_alone and reader.transforms(atom):
            ((product, factors),) = _taken(reader.transforms(atom)[0], product, factors, reader)
            continue
        if symbol in orders:
            raise Declined
        orders[symbol] = int(n)
        if base != X:
            product *= Product(ONE, {prime: k * symbol for prime, k in primes.powers.items()})
    return product, factors, orders


def _term(product: Product, factors: list[MeijerG], orders: dict[Expression, int], reader: Reader) -> Term:
    x, bases, constant, orders = reader.x, product.atoms("base"), product.constant, dict(orders)
    if reader.is_bounded and not any(g.ends_at_one for g in factors) and not any(map(reader.vanishes_at_one, bases)):
        k = scale_and_power([*(g.z for g in factors), *(reader.expression(b) - 1 for b in bases), x][0], x)[1]
        factors = [*factors, MeijerG.of(x ** (reader.conditions.sign(k) * k), [0], [], [1])]
    if len(bases) + len(factors) > 2 or any(len(reader.monomials(base)) > 2 for base in bases):
        raise Declined
    for base in bases:
        p, z = product.powers[base], (reader.expression(base) - 1).expand()
        if reader.vanishes_at_one(base) and not any(g.ends_at_one for g in factors):
            if integer(p) is not None:
                p, orders[AT_ONE] = p + AT_ONE, orders.get(AT_ONE, 0)
            g = MeijerG.of(-z, [0], [], [p + 1], factor=gamma(p + 1))
        elif reader.is_pole(base):  # The principal value of the transform of 1/(1 - u) is pi cot(pi s).
            if integer(p) != -1:
                raise Declined
            g = MeijerG.of(-z, [0], [1], [HALF], [HALF], factor=pi)
        else:
            g = MeijerG.series([-p], [], -z)
        constant, factors = constant * g.factor, [*factors, replace(g, factor=ONE)]
    edges = [scale_and_power(g.z, x) for g in factors if g.ends_at_one]
    if len(edges) != reader.is_bounded or any(integer(c) != 1 or reader.conditions.sign(k) < 0 for c, k in edges):
        raise Declined
    return Term(constant, product.exponent(X) + 1, factors, orders)


def product_of(f: MeijerG, g: MeijerG, sign: Callable[[Expression], int]) -> MeijerG | None:
    r"""
    Return the product as one function, if it is one. ``sign`` gives that of an argument.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin.factors import MeijerG, product_of
        sage: j = MeijerG.of(x^2/4, [0], [], [], [1])
        sage: square = product_of(j, j, sgn); square.z, square.right, square.under_right
        (x^2, (1/2,), (1, 1))
    """
    for pair in ((f, g), (g, f)):
        rule, degree, ratio = _RULES.get((pair[0].shape, pair[1].shape), (None, 1, 1))
        if rule is not None and integer((pair[0].z ** degree / pair[1].z).normalize()) == ratio:
            first, second = (each.translated(-each.left[0]) if len(each.left) == 1 else each for each in pair)
            found = (_growth_times_k if rule is _exp_times_k and sign(first.z) < 0 else rule)(first, second)
            if found is not None and not found.is_pinched:
                return found.times(first.factor * second.factor)
    return None


def _order(g: MeijerG) -> tuple[Expression, Expression]:
    r"""Return the order of `G` as a `K` or a `Y` of `2\sqrt z`, and the power of `z` beside that."""
    return g.left[0] - g.left[1], g.z ** ((g.left[0] + g.left[1]) / 2).expand()


def _regular_pair(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (c,), (d,) = f.under_right, g.under_right
    n = c + d - 1
    return MeijerG.of(4 * f.z, [0], [n / 2, (n + 1) / 2], [], [c, d, n], factor=2 ** (n - 1) / ROOT_PI)


def _i_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    mu, (nu, power) = f.under_right[0] - 1, _order(g)
    left = [(mu + nu) / 2, (mu - nu) / 2]
    return MeijerG.of(4 * g.z, left, [1, HALF], [], [1 + b for b in left], factor=power * g.z ** (-mu / 2) / ROOT_PI)


def _k_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (mu, first), (nu, second) = _order(f), _order(g)
    left = [(i * mu + j * nu) / 2 for i in (1, -1) for j in (1, -1)]
    return MeijerG.of(4 * g.z, left, [], [0, HALF], factor=2 * ROOT_PI * first * second)


def _j_times_y(f: MeijerG, g: MeijerG) -> MeijerG | None:
    nu = f.under_right[0] - 1
    (y,) = TRANSFORMS["bessel_Y", 2](nu, g.z)
    if any(integer(p - q) != 0 for p, q in zip(sum(g.lists, ()), sum(y.lists, ()), strict=True)):
        return None
    return MeijerG.of(4 * g.z, [0, nu], [], [HALF], [1 + nu], factor=-(g.z ** (-nu / 2)) / ROOT_PI)


def _exp_times_i(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (c,) = g.under_right
    return MeijerG.of(2 * f.z, [0], [c - HALF], [], [2 * c - 1], factor=2 ** (2 * c - 2) / ROOT_PI)


def _exp_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    nu, power = _order(g)
    return MeijerG.of(2 * f.z, [nu, -nu], [], [HALF], factor=2 * ROOT_PI * power)


def _growth_times_k(f: MeijerG, g: MeijerG) -> MeijerG | None:
    nu, power = _order(g)
    return MeijerG.of(-2 * f.z, [nu, -nu], [HALF], factor=2 * cos(pi * nu) / ROOT_PI * power)


def _kummer(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (a,), (b,) = g.right, g.under_right
    return None if nonpositive_integer(b) else MeijerG.series([b - a], [b], -f.z, gamma(a) / gamma(b))


def _exp_times_tricomi(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (p, q), (a,) = g.left, g.right
    return MeijerG.of(g.z, g.left, [], [a + p + q], factor=gamma(a + p) * gamma(a + q))


def _exp_times_whittaker(f: MeijerG, g: MeijerG) -> MeijerG | None:
    (p, q), (c,) = g.left, g.under_left
    return MeijerG.of(g.z, g.left, [c - p - q], factor=1 / (gamma(c - p) * gamma(c - q)))


_EXP, _J, _K = (1, 0, 0, 0), (1, 0, 0, 1), (2, 0, 0, 0)
#: For the shapes of `f` and `g`: the rule, and the `n` and `r` for which it needs their arguments to obey `f^n = r g`.
_RULES: dict[tuple[tuple[int, ...], ...], tuple[Callable[[MeijerG, MeijerG], MeijerG | None], int, int]] = {
    (_J, _J): (_regular_pair, 1, 1),
    (_J, _K): (_i_times_k, 1, -1),
    (_K, _K): (_k_times_k, 1, 1),
    (_J, (2, 0, 1, 1)): (_j_times_y, 1, 1),
    (_EXP, _J): (_exp_times_i, 2, -4),
    (_EXP, _K): (_exp_times_k, 2, 4),
    (_EXP, (1, 1, 0, 1)): (_kummer, 1, -1),
    (_EXP, (2, 1, 0, 0)): (_exp_times_tricomi, 1, 1),
    (_EXP, (2, 0, 1, 0)): (_exp_times_whittaker, 1, -1),
}
