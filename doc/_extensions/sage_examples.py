"""
Highlight ``sage:`` examples, and draw their plots.

The directive ``.. sage-plot:: DESCRIPTION`` follows an example whose last line makes a plot. The page's examples up
to there are run as the manual is built, and the directive shows that plot. The description is its alternative text.
"""

import contextlib
import io
import os
import warnings
from pathlib import Path

import sage.all
import sage.repl.user_globals
from docutils import nodes
from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic, Text
from sage.doctest.parsing import SageDocTestParser
from sphinx.util.docutils import SphinxDirective


class SageLexer(RegexLexer):
    """Python after a prompt, and plain text elsewhere."""

    tokens = {"root": [(r"(sage: |\.\.\.\.: )(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))), (r".*\n", Text)]}


class SagePlot(SphinxDirective):
    optional_arguments = 1
    final_argument_whitespace = True

    def run(self):
        session = self.env.temp_data.setdefault("sage_session", {"line": 0, "names": new_namespace()})
        lines = Path(self.env.doc2path(self.env.docname)).read_text(encoding="utf-8").splitlines()
        graphics = last_value("\n".join(lines[session["line"] : self.lineno - 1]), session["names"])
        session["line"] = self.lineno
        if not hasattr(graphics, "save_image"):
            raise self.error("the last line of the example before sage-plot makes no plot")
        path = Path(self.env.doctreedir) / "plots" / f"{self.env.docname}-{self.env.new_serialno('plot')}.svg"
        path.parent.mkdir(parents=True, exist_ok=True)
        graphics.save(str(path))
        uri = "/" + os.path.relpath(path, self.env.srcdir)
        return [nodes.image(uri=uri, alt=self.arguments[0] if self.arguments else "A plot", classes=["sage-plot"])]


def new_namespace():
    return vars(sage.all) | {"x": sage.all.SR.symbol("x"), "sage": sage}


def last_value(text, names):
    """Run the examples in ``text``, but for those that show an error, and return the value of the last."""
    sage.repl.user_globals.set_globals(names)
    value = None
    for example in SageDocTestParser(optional_tags={"sage"}, long=True).get_examples(text):
        if example.exc_msg is None:
            with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
                value = eval(compiled(example.source), names)
    return value


def compiled(source):
    try:
        return compile(source, "<example>", "eval")
    except SyntaxError:
        return compile(source, "<example>", "exec")


def setup(app):
    app.add_lexer("sage", SageLexer)
    app.add_directive("sage-plot", SagePlot)
