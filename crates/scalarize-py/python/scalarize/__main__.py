"""The `scalarize` command."""

import os
import signal
import sys

from . import _engine
from ._solvers import Loader


def main() -> None:
    # The command has its own answer to Ctrl-C, and Python's would never be run.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A solve that the run has given up may still be going, and is not waited for.
    os._exit(_engine.main(["scalarize", *sys.argv[1:]], Loader("highs")))


if __name__ == "__main__":
    main()
