"""Render formulas as MathML, which browsers show with no script and no network."""

import re

from docutils import nodes
from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.util import logging

# Sage's macros for the usual rings, and commands that docutils knows by another name.
MACROS = {2 * letter: rf"\mathbf{{{letter}}}" for letter in "CFNQRZ"} | {"dots": r"\ldots"}


def visit(translator, node):
    is_block = isinstance(node, nodes.math_block)
    tex = re.sub(r"\\([A-Za-z]+)", lambda match: MACROS.get(match[1], match[0]), node.astext())
    try:
        mathml = tex2mathml(tex, as_block=is_block)
    except MathError as error:
        logging.getLogger(__name__).warning("cannot render %r: %s", tex, error, location=node)
    else:
        translator.body.append(f'<div class="math">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (visit, None), (visit, None))
