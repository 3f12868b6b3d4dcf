"""How the files beside this one were made, with the package at commit eb29471. They are never made again."""

import json
import subprocess
import sys
from pathlib import Path

from sage.all import QQ, SR, I, exp, function, load, log, save, sin, sqrt

from sage_radint import decide, radint

x, a, b, n = SR.var("x a b n")
HERE = Path(__file__).parent
INTEGRANDS = {
    "elementary": sqrt(x**2 + 1),
    "parameters": 1 / (x * sqrt(a + b * x)),
    "number_field": 1 / ((x + sqrt(2)) * sqrt(x**2 + I)),
    "angle": 1 / (2 + sin(x)),
    "nested": sqrt(1 + sqrt(x)) / x,
    "tower": (1 + 2 * x**2) / (x * sqrt(x**2 + log(x)) * 2) + log(x) ** 2,
    "mixed_logand": (exp(x) + 1) / (exp(x) + x),
    "mixed_arctangent": (x - 1) * exp(x) / (x**2 + exp(2 * x)),
    "power": (a * x + 1) ** n,
    "abstract": function("g")(a) * sqrt(x),
    "floats": sqrt(1.5 * x + 1),
    "with_root_sum": 1 / (x**3 + x + 1),
    "inconsistency": sqrt(x**3 + 1),
    "cartier": 1 / ((x - 2) * sqrt(x**3 + 2)),
    "varying_residue": exp(x) / (x - 1) ** 2,
    "changed": sqrt(sin(x)),
    "unknown": x + x**x,
    "cube_root": 1 / (x**3 + 2) ** QQ((1, 3)),
}

if __name__ == "__main__":
    for name, f in INTEGRANDS.items():
        save(decide(f, x), str(HERE / name))
    save(decide(1 / (x * (x**3 + x + 1) ** QQ((1, 3))), x, units="exact"), str(HERE / "torsion"))
    save(decide(sqrt(x**3 + 1), x).certificate, str(HERE / "certificate"))
    save(radint(1 / (x**3 + x + 1), x), str(HERE / "root_sum"))
    command = ["compare", HERE / "problems.txt", "--backends", "radint,maxima", "--output", HERE / "report"]
    subprocess.run([sys.executable, "-m", "sage_radint", *map(str, command)], check=True)
    (HERE / "report" / "journal.jsonl").rename(HERE / "journal.jsonl")
    kept = {path.stem: load(str(path)) for path in sorted(HERE.glob("*.sobj"))}
    (HERE / "printed.json").write_text(json.dumps({name: repr(value) for name, value in kept.items()}, indent=1))
