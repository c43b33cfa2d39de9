"""An MkDocs hook that fills the reference with the names of `isohash/__init__.pyi`."""

import re
from pathlib import Path
from typing import Any

SECTIONS = {
    "matching": "Two graphs",
    "subgraph": "A pattern in a host, and motifs",
    "difference": "Where two graphs differ",
    "identity": "One graph",
    "collection": "Many graphs",
    "graph|formats|_core.graph": "Input",
    "nx": "networkx's names",
    "drawing|_core.runtime": "Pictures and errors",
}


def on_page_markdown(markdown: str, page: Any, **context: object) -> str:
    if page.file.src_uri != "reference.md":
        return markdown
    stub = (Path(__file__).parents[1] / "isohash" / "__init__.pyi").read_text("utf-8")
    lines = [markdown.rstrip().rpartition("\n")[0]]
    for packages, title in SECTIONS.items():
        names = re.findall(rf"from isohash\.(?:{packages})\b\S* import \(?\s*(\w+)", stub)
        lines += [f"\n## {title}\n", *(f"::: isohash.{name}" for name in names)]
    return "\n".join(lines)
