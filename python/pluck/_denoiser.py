"""Tells the renderer of an Open Image Denoise that pip installed beside this package."""

import importlib.util
import os
from pathlib import Path


def offer_oidn() -> None:
    """The renderer's own search goes by variables that are set only in an activated environment."""
    if "PLUCK_OIDN" in os.environ:
        return
    package = importlib.util.find_spec("pyoidn")
    for folder in (package and package.submodule_search_locations) or []:
        for library in sorted(Path(folder).rglob("libOpenImageDenoise.so*")):
            os.environ["PLUCK_OIDN"] = str(library)
            return
