"""The manual's tour of the code names files that exist."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def test_the_paths_in_the_architecture_exist():
    text = (ROOT / "doc" / "architecture.rst").read_text(encoding="utf-8")
    names = set(re.findall(r"``(\w+\.py|\w+/[\w/.]+)``", text))
    paths = [path.as_posix() for folder in ("sage_radint", "tests") for path in (ROOT / folder).rglob("*")]
    assert len(names) > 10
    assert {name for name in names if not any(path.endswith(f"/{name}") for path in paths)} == set()
