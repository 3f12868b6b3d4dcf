r"""
The command line: ``python -m sage_radint [F]``, and its commands ``compare`` and ``benchmark``.
"""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter
from typing import Any

from sage_radint.api import decide
from sage_radint.comparison.batch import compare_problems, load_problems
from sage_radint.comparison.benchmark import PARTS, run_benchmark
from sage_radint.comparison.parsing import parse_problem
from sage_radint.comparison.table import duration
from sage_radint.comparison.worker import Allowance
from sage_radint.side_by_side import choose_backends

_PROGRAM = "python -m sage_radint"
_SHOWCASE = {
    "A pseudo-elliptic integral": "x/sqrt(x^4 + 10*x^2 - 96*x - 71)",
    "A cube root": "1/(x^3 + 1)^(1/3)",
    "Parameters, with no question about their signs": "1/(x*sqrt(a*x^2 + b))",
    "A nested radical": "sqrt(x + sqrt(x^2 + 1))",
    "A radical in a tower": "x*arctan(x)/sqrt(x^2 + 1)",
    "A proof that there is no elementary integral, and a closed form": "sqrt(x^3 + 1)",
}


def main(arguments: Sequence[str]) -> int:
    r"""
    Run the command line, and return the exit status: 0, or 1 for an unknown integral, or 2 for bad input.

    EXAMPLES::

        sage: from sage_radint.command_line import main
        sage: main(["2x/sqrt(x**2 + 1)"])
        integrate(2*x/sqrt(x^2 + 1), x)
          = 2*sqrt(x^2 + 1)
          elementary, in ...
        0
    """
    commands = {"compare": _compare, "benchmark": _benchmark}
    try:
        return commands[arguments[0]](arguments[1:]) if arguments and arguments[0] in commands else _show(arguments)
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}", file=sys.stderr)
    except ValueError as error:
        print(f"error: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        advice = " The same command goes on from here." if arguments[:1] == ["compare"] else ""
        print(f"Interrupted.{advice}", file=sys.stderr)
        return 130
    return 2


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number of at least 1, not {text!r}")
    return int(text)


def _show(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        _PROGRAM,
        description="Integrate F, or prove that its integral is not elementary. With no F, show a few integrals.",
        epilog=f"Other commands: '{_PROGRAM} compare FILE' and '{_PROGRAM} benchmark FILES'. Each has its own --help.",
    )
    parser.add_argument(
        "F", nargs="*", help="an integrand such as '1/sqrt(x^2+1)', 'sqrt(a+t), t' or 'sqrt(x), x, 0, 1'"
    )
    parser.add_argument("--timeout", type=float, default=60, metavar="SECONDS", help="the time limit (default: 60)")
    parser.add_argument("--verbose", action="store_true", help="show the methods as they run")
    parser.add_argument("--steps", action="store_true", help="show how the answer was reached")
    parser.add_argument("--no-special", dest="special", action="store_false", help="use elementary functions only")
    # An integrand such as -x^2 is no option. The space keeps argparse from taking it for one.
    options = parser.parse_args([a if a.startswith("--") or a == "-h" else f" {a}" for a in arguments])
    if options.F:
        return int(not _integrate(" ".join(options.F), options))
    for title, text in _SHOWCASE.items():
        print(f"# {title}")
        _integrate(text, options)
        print()
    print(f"Try your own: make run F='1/sqrt(x^2+1)', or {_PROGRAM} '1/sqrt(x^2+1)'")
    return 0


def _integrate(text: str, options: argparse.Namespace) -> bool:
    """Print an integral, and return whether it was found or decided."""
    f, x, limits = parse_problem(text)
    keywords = {"timeout": options.timeout, "verbose": options.verbose, "special": options.special}
    start = perf_counter()
    result: Any = decide(f, (x, *limits) if limits else x, **keywords)
    answer = result.value if limits else result.closed_form
    seconds = perf_counter() - start
    print(f"integrate({', '.join(map(str, (f, x, *limits)))})")
    if answer is not None:
        print(f"  = {answer}")
    elif not limits and not (form := result._closed()).part.is_trivial_zero():
        print(f"  = {form.part} + integrate({form.remainder}, {x})")
    if result.conditions:
        print(f"  where {', '.join(str(c) if limits else f'{c} != 0' for c in result.conditions)}")
    reason = "" if result.status in ("elementary", "value") else f" {result.reason}"
    status = "found" if result.status == "value" else result.status
    if status == "unknown" and answer is not None:
        status = "not known to be elementary"
    print(f"  {status}, in {duration(seconds)}.{reason}", flush=True)
    if options.steps:
        print(result.steps)
    return answer is not None or result.status != "unknown"


def _add_run_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=_count, default=1, metavar="N", help="backends run at once (default: 1)")
    parser.add_argument("--first", type=_count, metavar="N", help="take only the first N integrals of a file")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS", help="for each integral (default: 10)")
    parser.add_argument("--memory", type=float, default=4096, metavar="MB", help="for each integral (default: 4096)")


def _compare(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        f"{_PROGRAM} compare",
        description="Run every backend on each integral of FILE, and check the answers. "
        "After an interruption, the same command goes on where it stopped.",
    )
    parser.add_argument("FILE", type=Path, help="one integrand a line, JSON Lines, or a Rubi file in Maxima syntax")
    parser.add_argument("--output", type=Path, metavar="FOLDER", help="for the report (default: ./NAME-comparison)")
    parser.add_argument("--backends", metavar="A,B", help="some of radint,default,maxima,sympy,fricas,giac")
    _add_run_options(parser)
    options = parser.parse_args(arguments)
    allowance = Allowance(options.timeout, options.memory)
    names = None if options.backends is None else options.backends.replace(",", " ").split()
    backends = choose_backends(names, allowance.seconds)
    problems = load_problems(options.FILE, options.first)
    folder = options.output or Path(f"{options.FILE.stem}-comparison")
    print(compare_problems(problems, backends, allowance, folder, options.jobs))
    print(f"\nThe report is in {folder}: summary.txt, results.csv and solved.png.")
    return 0


def _benchmark(arguments: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        f"{_PROGRAM} benchmark", description="Measure speed against FriCAS and Maxima, scaling, import time and memory."
    )
    parser.add_argument("FILES", type=Path, nargs="*", help="files of integrals, as for compare")
    parser.add_argument("--only", choices=PARTS, action="append", help="measure only this part; may be repeated")
    parser.add_argument("--integrals", type=_count, default=5000, metavar="N", help="for memory (default: 5000)")
    _add_run_options(parser)
    options = parser.parse_args(arguments)
    allowance = Allowance(options.timeout, options.memory)
    files = {str(path): load_problems(path, options.first) for path in options.FILES}
    ours, *peers = choose_backends(["radint", "fricas", "maxima"], allowance.seconds)
    run_benchmark(options.only or PARTS, files, ours, peers, allowance, options.jobs, options.integrals)
    return 0
