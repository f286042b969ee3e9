"""`python -m submax` is the command itself."""

import os
import signal
import subprocess
import sys

from ._runtime import command

if __name__ == "__main__":
    argv = [*command("main.js"), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(argv[0], argv)
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(argv))
