"""The `hyperlens` command."""

import signal
import sys

from . import _engine


def main() -> int:
    # Python's own handler would wait until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _engine.run_program(["hyperlens", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
