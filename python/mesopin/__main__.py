"""Starts the `mesopin` command that is shipped with the package."""

import os
import signal
import sys

from ._library import HOME


def main() -> None:
    # Python ignores SIGPIPE, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(HOME / "mesopin", ["mesopin", *sys.argv[1:]])


if __name__ == "__main__":
    main()
