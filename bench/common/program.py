"""Running Pluck, and passing pictures to and from it."""
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.float64]  # Height, width and three channels.

ROOT = Path(__file__).resolve().parents[2]


def run(pluck: Path, *arguments: object) -> dict[str, Any]:
    """Returns the command's JSON. Status 1 is diff's, for images that differ."""
    done = subprocess.run([pluck, *map(str, arguments), "--json"], capture_output=True, text=True)
    if done.returncode > 1 or done.returncode < 0:
        sys.exit(f"pluck {arguments[0]} failed:\n{done.stderr}")
    summary: dict[str, Any] = json.loads(done.stdout)
    return summary


def read_pfm(file: Path) -> Picture:
    _, size, _, values = file.read_bytes().split(b"\n", 3)
    width, height = map(int, size.split())
    return np.frombuffer(values, "<f4").reshape(height, width, 3)[::-1].astype(np.float64)


def write_pfm(file: Path, picture: Picture) -> Path:
    height, width, _ = picture.shape
    file.write_bytes(f"PF\n{width} {height}\n-1\n".encode() + picture[::-1].astype("<f4").tobytes())
    return file
