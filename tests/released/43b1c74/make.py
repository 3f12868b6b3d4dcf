"""
How the files beside this one were made, with the package at commit 43b1c74. They are never made again.

Sage 10.5 wrote them, since a later Sage opens the pickles of an earlier one.
"""

import json
from pathlib import Path

from sage.all import QQ, SR, cos, erf, exp, function, load, log, oo, pi, save, sqrt

from sage_radint import RadicalExtension, appell_f1, decide, radint

x, a, b, n = SR.var("x a b n")
HERE = Path(__file__).parent
THIRD = QQ((1, 3))

INTEGRANDS = {
    "no_rational_solution": exp(x**2),
    "symbolic_exponents": x**n * (x + 1) ** a,
    "independent_summand": exp(x**2) + 1 / log(x),
    "no_wave_solution": cos(x**2) * exp(x) / sqrt(x),
    "varying_coefficient": log(x) ** n,
    "leading_terms": log(x) / (x + 1),
    "class_number": 1 / ((x - 2) * (x**2 + 1) ** THIRD),
    "elliptic": sqrt(x**3 + 1),
    "special_integrand": erf(x),
    "locally_constant": 1 / (x * sqrt(x**2) + x**2 + 1),
    "unknown": x + x**x,
}
DEFINITE = {
    "value": (sqrt(1 - x**2), 0, 1),
    "conditions": (x**a * exp(-b * x), 0, oo),
    "elliptic": (1 / sqrt(1 - a * cos(x) ** 2), 0, pi / 2),
    "root_sum": (1 / (x**5 + x + 3), 0, 1),
    "floats": (sqrt(1.5 + x), 0, 1),
    "abstract": (function("g")(x), 0, a),
    "divergent": (1 / x, 0, 1),
    "unknown": (x**x, 0, 1),
}


def objects():
    made = {name: decide(f, x) for name, f in INTEGRANDS.items()}
    made |= {f"definite_{name}": decide(f, (x, low, high)) for name, (f, low, high) in DEFINITE.items()}
    made["certificate"] = made["independent_summand"].certificate
    made["appell_f1"] = x * appell_f1(THIRD, QQ((1, 2)), 1, 4 * THIRD, x, -2 * x)
    made["polylog"] = radint(x**2 / (exp(x) + 1), x)
    made["hypergeometric"] = radint((1 + x**3) ** QQ((1, 4)), x)
    t = QQ["x"].gen()
    field = RadicalExtension(t**4 + 1, 2)
    made["element"] = (t + field.y) / (t - 1)
    made["field_integral"] = field.integrate(t / field.y)
    t, w = QQ["x, w"].gens()
    made["tower_element"] = RadicalExtension(t + w, 3, [1, 1 / t]).y + w
    return made


if __name__ == "__main__":
    for name, value in objects().items():
        save(value, str(HERE / name))
    kept = {path.stem: load(str(path)) for path in sorted(HERE.glob("*.sobj"))}
    (HERE / "printed.json").write_text(json.dumps({name: repr(value) for name, value in kept.items()}, indent=1))
