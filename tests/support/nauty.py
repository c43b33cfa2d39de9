"""nauty's command-line tools, as Debian names them."""

import shutil
import subprocess

import networkx as nx
import pytest

needs_nauty = pytest.mark.skipif(not shutil.which("nauty-geng"), reason="nauty is not installed")


def run(tool, *arguments, stdin=b""):
    command = [f"nauty-{tool}", "-q", *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


def all_graphs(*arguments):
    return [nx.from_graph6_bytes(line) for line in run("geng", *arguments).split()]
