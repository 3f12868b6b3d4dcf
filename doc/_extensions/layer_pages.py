"""Write a page of reference for each layer of the package, with every module that is found in it."""

from pathlib import Path

import sage_radint

PACKAGE = Path(sage_radint.__file__).parent


def section(path, underline):
    name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    title = name.removeprefix("sage_radint.")
    members = "" if path.name == "__init__.py" else "   :members:\n"
    return f"``{title}``\n{underline * (len(title) + 4)}\n\n.. automodule:: {name}\n{members}\n"


def pages():
    """Yield the name and the text of each page."""
    modules = [path for path in sorted(PACKAGE.glob("[!_]*.py")) if path.name != "load.py"]
    yield "0-top", "Top-level modules\n=================\n\n" + "".join(section(path, "-") for path in modules)
    for init in PACKAGE.glob("*/__init__.py"):
        modules = sorted(set(init.parent.rglob("*.py")) - {init})
        yield init.parent.name, section(init, "=") + "".join(section(path, "-") for path in modules)


def write_pages(app):
    folder = Path(app.srcdir) / "layers"
    folder.mkdir(exist_ok=True)
    texts = {folder / f"{name}.rst": text for name, text in pages()}
    for stale in set(folder.glob("*.rst")) - set(texts):
        stale.unlink()
    for path, text in texts.items():
        if not path.exists() or path.read_text() != text:
            path.write_text(text)


def setup(app):
    app.connect("builder-inited", write_pages)
