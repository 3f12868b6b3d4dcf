"""Render formulas as MathML, which browsers show with no script and no network."""

import re

from docutils import nodes
from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.util import logging

# Sage's macros for the usual rings, and commands that docutils knows by another name.
MACROS = {2 * letter: rf"\mathbf{{{letter}}}" for letter in "CFNQRZ"} | {"dots": r"\ldots"}

# Browsers put no space around the name of a function, and a wide one around a slash.
NAME = r"\\(?:sin|cos|tan|log|exp|deg|gcd)(?![A-Za-z])(?:\^\w)?"


def spaced(tex):
    tex = re.sub(rf"({NAME})\s*(?=\\?[A-Za-z])", r"\1\\,", tex)
    return re.sub(rf"(?<=[\w)])\s*(?={NAME})", r"\\,", tex)


def visit(translator, node):
    is_block = isinstance(node, nodes.math_block)
    tex = re.sub(r"\\([A-Za-z]+)", lambda match: MACROS.get(match[1], match[0]), node.astext())
    tex = re.sub(r"(\\[dt]?frac)(\d)(\d)", r"\1{\2}{\3}", tex)  # docutils would take both digits for the numerator.
    try:
        mathml = tex2mathml(spaced(tex), as_block=is_block)
    except MathError as error:
        logging.getLogger(__name__).warning("cannot render %r: %s", tex, error, location=node)
    else:
        mathml = re.sub(r"<mo[^>]*>/</mo>", '<mo stretchy="false" lspace="0" rspace="0">/</mo>', mathml)
        translator.body.append(f'<div class="math">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (visit, None), (visit, None))
