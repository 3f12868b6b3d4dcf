"""Sphinx settings. The manual builds, and is read, with no network."""

import sys
from configparser import ConfigParser
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parent), str(HERE / "_extensions")]

setup_cfg = ConfigParser()
setup_cfg.read(HERE.parent / "setup.cfg")
project = "sage_radint"
release = version = setup_cfg["metadata"]["version"]

extensions = ["sphinx.ext.autodoc", "layer_pages", "offline_math", "sage_examples"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "sage"
smartquotes = False

# A link to a full name in the package must resolve.
nitpicky = True
nitpick_ignore_regex = [("py:.*", r"(?!sage_radint\.).*")]

add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_math_renderer = "mathml"
html_theme = "alabaster"
html_title = f"{project} {release}"
html_show_copyright = False
html_show_sourcelink = False
html_static_path = ["_static"]
html_theme_options = {
    "description": "Integration of radicals for SageMath",
    "page_width": "1180px",
    "sidebar_width": "240px",
    "body_max_width": "none",
    "code_font_size": "0.85em",
    "font_family": "system-ui, sans-serif",
    "font_size": "16px",
    "show_relbar_bottom": True,
}
