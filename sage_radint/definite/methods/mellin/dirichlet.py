r"""
The integrals of Bose and Fermi: a power of `-\log x` times a power of `x` and a rational function, on `(0, 1)`.

With `x = e^{-t}` each term of the power series of the rational function gives `\Gamma(\sigma)/(n + a)^\sigma`, and they
add up to zeta functions or polylogarithms. A logarithm of `t` is a derivative in `\sigma`.
"""

from sage.all import SR, Expression, factorial, gamma, lcm

from sage_radint.analysis.limits.local import rising
from sage_radint.definite.case import Declined
from sage_radint.definite.methods.mellin.convergence import Strip
from sage_radint.definite.methods.mellin.factors import AT_ZERO
from sage_radint.definite.methods.mellin.laurent import laurent_coefficient
from sage_radint.definite.methods.mellin.reading import MINUS_LOG, Atom, Product, Reader, X
from sage_radint.expressions.meijer import MeijerG, scale_and_power
from sage_radint.expressions.terms import ONE, ZERO, integer, total
from sage_radint.families.polylog.rows import lerch

#: The longest period of the coefficients.
LONGEST_PERIOD = 24
_LOG_LOG = Atom("log", (MINUS_LOG,))


class DirichletSeries:
    r"""
    The integral of ``product`` on `(0, 1)`. It raises ``Undecided`` if that is of another kind.

    The integrand is brought to the form `t^{\sigma - 1} x^a \sum_n p(n) z^n x^{k n}\,dx/x` times a ``numerator``.

    EXAMPLES::

        sage: from sage_radint.definite.methods.mellin import Conditions, Oracle
        sage: from sage_radint.definite.methods.mellin.dirichlet import DirichletSeries, Reader
        sage: reader = Reader(Conditions(Oracle(x)), True)
        sage: series = DirichletSeries(*reader.terms(sqrt(-log(x))/(1 - x)), reader)
        sage: series.strip, series.value()
        ({-1: [1], 1: [1/2]}, 1/2*sqrt(pi)*zeta(3/2))
    """

    def __init__(self, product: Product, reader: Reader) -> None:
        self.reader, self.conditions = reader, reader.conditions
        self.sigma, self.order = product.exponent(MINUS_LOG) + 1, integer(product.exponent(_LOG_LOG))
        rest = product.without(MINUS_LOG, _LOG_LOG)
        self.z, self.k, self.multiplicity, self.weight = ZERO, ONE, 0, 0
        functions = [atom for atom in rest.powers if atom.kind not in ("x", "base")]
        exponents = [integer(rest.powers[base]) for base in rest.atoms("base")]
        poles = {base: -n for base, n in zip(rest.atoms("base"), exponents, strict=True) if n is not None and n < 0}
        if self.order is None or self.order < 0 or None in exponents or len(functions) + bool(poles) > 1:
            raise Declined
        if functions:
            rest = self._less_function(rest, functions[0])
        elif poles:
            rest = self._over_binomial(rest, poles)
        self.numerator = reader.expanded([rest])
        at_one = sum(int(product.powers[b]) for b in product.atoms("base") if reader.vanishes_at_one(b))
        lowest = self.conditions.parts(rest.exponent(X) + 1)[0]
        self.strip: Strip = {-1: [lowest], 1: [self.sigma + at_one]}

    def _over_binomial(self, product: Product, poles: dict[Atom, int]) -> Product:
        """Return the numerator over a power of `1 - z x^k`."""
        reader, self.multiplicity = self.reader, max(poles.values())
        first, *others = poles
        if not others and len(reader.monomials(first)) == 2:
            scale, self.k = scale_and_power(reader.expression(first) - 1, reader.x)
            self.z = -scale
            return product.without(first)
        periods = [reader.period(base) for base in poles]
        if None in periods or lcm(periods) > LONGEST_PERIOD * min(periods):
            raise Declined
        self.z, self.k = ONE, SR(lcm(periods))
        cleared = product * reader.power(reader.single(reader.terms(1 - reader.x**self.k)), SR(self.multiplicity))
        if any(int(cleared.powers[base]) < 0 for base in cleared.atoms("base")):
            raise Declined
        return cleared

    def _less_function(self, product: Product, atom: Atom) -> Product:
        """Take a function whose coefficients are the powers of `n + a` that the integral has, such as a logarithm."""
        x, terms = self.reader.x, [] if atom.kind == "exp" else self.reader.transforms(atom)
        if len(terms) != 1 or not terms[0].is_series or product.atoms("base") or integer(product.powers[atom]) != 1:
            raise Declined
        (g,) = terms
        scale, self.k = scale_and_power(g.z, x)
        rest = product.without(atom) * self.reader.single(self.reader.terms(g.factor))
        self.z, self.multiplicity, self.weight = -scale, 1, len(g.under_right)
        a = (rest.exponent(X) + 1) / self.k
        quotient = MeijerG.of(1, [], [*g.right, *[a + 1] * self.weight], [], [*g.under_right, 1, *[a] * self.weight])
        if any(quotient.shape) or self.conditions.sign(self.k) < 0:
            raise Declined
        if integer(self.z) not in (1, -1):
            self.conditions.require(1 - self.z)
        return rest

    def value(self) -> Expression:
        """Return the integral, or its finite part where it diverges."""
        conditions, k = self.conditions, self.k
        is_plain = not self.order and (integer(self.sigma) is None or integer(self.sigma) > self.multiplicity)
        sigma = self.sigma if is_plain else self.sigma + AT_ZERO
        value = ZERO
        for term in self.numerator:
            a = term.exponent(X) + 1
            if conditions.sampled_sign(conditions.parts(a)[0]) <= 0 and not a.is_trivial_zero():
                raise Declined
            if self.multiplicity:
                value += term.constant * conditions.power(k, -sigma) * self._sum(sigma, (a / k).expand())
            elif not a.is_trivial_zero():
                value += term.constant * (conditions.power(a, -sigma) if conditions.oracle.is_real(a) else a**-sigma)
        value *= gamma(sigma)
        return value if is_plain else laurent_coefficient(value, AT_ZERO, self.order) * factorial(self.order)

    def _sum(self, sigma: Expression, a: Expression) -> Expression:
        """Return the sum of `p(n) z^n/(n + a)^\\sigma`, less a term with `n + a = 0`: a power has the finite part 0."""
        p = rising(self.reader.x - a + 1, self.multiplicity - 1) / factorial(self.multiplicity - 1)
        first, start = (self.z, ONE) if a.is_trivial_zero() else (ONE, a)
        parts = [(c, lerch(self.z, sigma + self.weight - j, start)) for c, j in p.expand().coefficients(self.reader.x)]
        if any(part is None for _, part in parts):
            raise Declined
        return first * total(c * part for c, part in parts)
