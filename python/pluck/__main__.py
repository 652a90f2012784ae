"""The `pluck` command."""

import os
import sys

from . import _core
from ._denoiser import offer_oidn


def main() -> int:
    offer_oidn()
    return _core.run_command([b"pluck", *map(os.fsencode, sys.argv[1:])])


if __name__ == "__main__":
    sys.exit(main())
