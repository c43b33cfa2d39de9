"""The compiled core: arrays in, arrays out.

The modules here are written in Cython's pure-Python syntax and only work compiled. Each `.pxd`
holds a module's structs and the functions that other modules may call.
"""

from importlib.machinery import ExtensionFileLoader
from importlib.util import find_spec

if not isinstance(getattr(find_spec(f"{__name__}.run"), "loader", None), ExtensionFileLoader):
    raise ImportError(
        f"isohash's core in {__path__[0]} is not compiled. In a source checkout, run "
        "'pip install -e .', or leave the checkout to use an installed copy."
    )
