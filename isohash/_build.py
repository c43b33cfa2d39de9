"""The `build_ext` command: finds the core's modules, and compiles those that changed on all cores.

Only setuptools imports this file. Compiled modules are kept in `build/`, each beside a digest of
all that went into it, because pip gives every build a new temporary folder.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from functools import cache
from hashlib import sha256
from pathlib import Path

import Cython
from setuptools import Extension
from setuptools.command.build_ext import build_ext

_DIRECTIVES = "infer_types=True,cdivision=True,auto_pickle=False,binding=False"
# Cython frees little, so its collector only costs time.
_CYTHON = "import gc; gc.disable(); from Cython.Compiler.Main import main; main(command_line=1)"
_RELEASE_FLAGS = ["-O3", "-g0", "-pipe"]  # -O2 builds a little sooner, and runs a tenth slower
_CIMPORT = re.compile(r"^from (?:cython\.cimports\.)?(isohash\S*) c?import", re.MULTILINE)


def _core_modules() -> list[Extension]:
    """The largest first, so that no core is left with a long job at the end."""
    sources = [
        path
        for path in Path("isohash", "_core").rglob("*.py")
        if re.search(r"^(import|from) cython\b", path.read_text("utf-8"), re.MULTILINE)
    ]
    sources.sort(key=lambda path: (-path.stat().st_size, path))
    return [Extension(".".join(path.with_suffix("").parts), [path.as_posix()]) for path in sources]


@cache
def _inputs(source: Path) -> frozenset[Path]:
    """A file, and every `.pxd` that Cython reads with it."""
    named = [Path(*name.split(".")) for name in _CIMPORT.findall(source.read_text("utf-8"))]
    headers = {path.with_suffix(".pxd") for path in [source, *named]} - {source}
    return frozenset([source]).union(*(_inputs(path) for path in headers if path.exists()))


class BuildCore(build_ext):  # type: ignore[misc]
    def finalize_options(self) -> None:
        self.distribution.ext_modules = _core_modules()
        super().finalize_options()

    def build_extensions(self) -> None:
        if hasattr(self.compiler, "initialize"):
            self.compiler.initialize()  # MSVC would do it lazily, and threads would race
        toolchain = [sys.version, Cython.__version__, Path(__file__).read_text("utf-8")]
        toolchain += [getattr(self.compiler, part, "") for part in ("compiler_so", "linker_so")]
        key = sha256(repr([*toolchain, self.debug]).encode()).hexdigest()[:12]
        self.store = Path("build", f"core-{sysconfig.get_platform()}-{key}")
        stale = [module for module in self.extensions if not self._is_stored(module)]
        self.flags = self._unix_flags() if stale and self.compiler.compiler_type == "unix" else []
        cores = os.cpu_count() or 1
        with ThreadPoolExecutor(cores) as pool:
            # Cython is slow to start, so each core gets one process.
            list(pool.map(self._translate, [stale[i::cores] for i in range(cores)]))
            list(pool.map(self._compile, stale))
        for module in self.extensions:
            target = Path(self.get_ext_fullpath(module.name))
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)  # a running program may have the old file mapped
            shutil.copy(self._stored(module, ".binary"), target)

    def _unix_flags(self) -> list[str]:
        """Release flags that CFLAGS leaves open, and `Python.h` precompiled where that works."""
        given = {flag[:2] for flag in os.environ.get("CFLAGS", "").split()}
        flags = [flag for flag in _RELEASE_FLAGS if flag[:2] not in given and not self.debug]
        header = self.store / "precompiled.h"
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_text("#define PY_SSIZE_T_CLEAN\n#include <Python.h>\n")
        command = [*self.compiler.compiler_so, *flags, *[f"-I{d}" for d in self.include_dirs]]
        command += ["-x", "c-header", str(header), "-o", f"{header}.gch"]
        if subprocess.run(command, capture_output=True).returncode == 0:
            flags += ["-include", str(header)]
        return flags

    def _stored(self, module: Extension, suffix: str) -> Path:
        return self.store / Path(module.sources[0]).with_suffix(suffix)

    def _digest(self, module: Extension) -> str:
        paths = sorted(_inputs(Path(module.sources[0])))
        return sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()

    def _is_stored(self, module: Extension) -> bool:
        stamp = self._stored(module, ".digest")
        return stamp.exists() and stamp.read_text() == self._digest(module)

    def _translate(self, modules: list[Extension]) -> None:
        if not modules:
            return
        options = ["-3", "--directive", _DIRECTIVES, "--no-docstrings", "--force"]
        sources = [module.sources[0] for module in modules]
        subprocess.run([sys.executable, "-c", _CYTHON, *options, *sources], check=True)
        for module in modules:
            self._stored(module, ".c").parent.mkdir(parents=True, exist_ok=True)
            self._stored(module, ".digest").unlink(missing_ok=True)
            shutil.move(Path(module.sources[0]).with_suffix(".c"), self._stored(module, ".c"))

    def _compile(self, module: Extension) -> None:
        translated = copy(module)
        translated.sources = [str(self._stored(module, ".c"))]
        translated.extra_compile_args = self.flags
        self.build_extension(translated)
        shutil.copy(self.get_ext_fullpath(module.name), self._stored(module, ".binary"))
        self._stored(module, ".digest").write_text(self._digest(module))
