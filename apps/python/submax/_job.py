"""One run of the command: its files, its process, and the calls that it makes back."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from ._results import FrontierPoint, Progress, Result, RunError, SubmaxWarning, TargetError, from_json, snake_case
from ._runtime import command

Shown = bool | Callable[[Progress], object] | None
BAD_INPUT = 2
QUIET_SECONDS = 0.5
CAMEL_OPTIONS = r"\b(max(Queries|Seconds|Active)|feasibleOnly|onFailure|targetDistance|lowerIfActive)\b"


def in_notebook() -> bool:
    return "ipykernel" in sys.modules or "marimo" in sys.modules


class Job(ExitStack):
    """On leaving it, the process is gone and so are the files."""

    def __init__(self, progress: Shown = False) -> None:
        super().__init__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="submax-")))
        self.handlers: dict[str, Callable[[Any], object]] = {}
        self.interrupted = False
        self.breakable = False
        """True while Ctrl-C may raise in the main thread, which is only inside the user's function."""
        self._progress = in_notebook() or sys.stderr.isatty() if progress is None else progress
        self._started = time.monotonic()
        self._width = 0

    def _show(self, progress: Progress) -> None:
        if callable(self._progress):
            self._progress(progress)
        elif self._progress and time.monotonic() - self._started > QUIET_SECONDS:
            self._overwrite(progress.text)

    def _overwrite(self, line: str) -> None:
        if line or self._width:
            print(f"\r{line:{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)

    def _start(self, args: list[str]) -> "subprocess.Popen[bytes]":
        log = self.enter_context((self.folder / "log").open("wb"))
        environment = {**os.environ, "NO_COLOR": "1", "DENO_NO_UPDATE_CHECK": "1"}
        environment["SUBMAX_PROGRESS"] = "1" if self._progress else ""
        argv = [*command("bridge.js"), *args, "--json"]
        pipe = subprocess.PIPE
        # In a session of its own, it hears of Ctrl-C once, from us.
        child = subprocess.Popen(argv, stdin=pipe, stdout=pipe, stderr=log, env=environment, start_new_session=True)
        self.enter_context(suppress(BrokenPipeError))
        self.enter_context(child)
        self.callback(child.kill)
        self.callback(self._overwrite, "")

        def interrupt(*_: object) -> None:
            again, self.interrupted = self.interrupted, True
            if os.name == "posix":
                child.send_signal(signal.SIGINT)
            if again or self.breakable:
                raise KeyboardInterrupt

        if threading.current_thread() is threading.main_thread():
            self.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt) or signal.SIG_DFL)
        return child

    def _reworded(self, text: str) -> str:
        """Names the data and the options as a caller knows them."""
        text = text.replace(f"{self.folder}{os.sep}", "")
        text = re.sub(CAMEL_OPTIONS, lambda name: snake_case(name[0]), text)
        return re.sub(r"(?<![\w\"-])--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_"), text)

    def run(self, args: list[str]) -> tuple[dict[str, Any], int, list[str]]:
        """What the command printed, its exit code, and its notes."""
        child = self._start(args)
        assert child.stdin and child.stdout
        printed: dict[str, Any] = {}
        for line in child.stdout:
            message = json.loads(line)
            if isinstance(message, dict):
                printed.update(message)
            elif message[0] == "summary":
                printed["summary"] = self._reworded(message[1])
            elif message[0] == "progress":
                self._show(Progress(**message[1]))
            else:
                reply = json.dumps(self.handlers[message[0]](message[1]))
                with suppress(BrokenPipeError):
                    child.stdin.write(reply.encode() + b"\n")
                    child.stdin.flush()
        code = child.wait()
        log = self._reworded((self.folder / "log").read_text("utf-8", "replace"))
        if not printed.keys() - {"summary"}:
            if self.interrupted:
                raise KeyboardInterrupt
            cause = re.split("^error: ", log, maxsplit=1, flags=re.MULTILINE)[-1].strip()
            raise ValueError(cause) if code == BAD_INPUT else RunError(cause or f"{child.args!r} ended with {code}")
        printed["warnings"] = [self._reworded(warning) for warning in printed.get("warnings", [])]
        return printed, code, [line for line in log.splitlines() if not line.startswith(("warning: ", "error: "))]

    def solve(self, args: list[str], report: bool | str | os.PathLike[str] | None) -> Result:
        wanted = in_notebook() if report is None else report
        page = self.folder / "report.html" if isinstance(wanted, bool) else Path(wanted).absolute()
        printed, code, notes = self.run([*args, f"--report={page}"] if wanted else args)
        frontier = [from_json(FrontierPoint, point) for point in printed["frontier"]] if "frontier" in printed else None
        html = page.read_text("utf-8") if wanted and page.exists() else None
        result = from_json(Result, printed, frontier=frontier, notes=notes, report=html, json=printed)
        if code:
            cause = printed.get("error") or (self.folder / "log").read_text("utf-8", "replace").split("error: ")[-1]
            error = (TargetError if code == BAD_INPUT else RunError)(self._reworded(cause))
            error.best = result
            if not self.interrupted:
                raise error
            result.warnings.append(str(error))
        return result


def warn_of(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(message, SubmaxWarning, stacklevel=3)
