"""Finds the Deno or Node that runs the bundled command."""

import os
import shutil
import sys
import sysconfig
from pathlib import Path

BUNDLE = Path(__file__).parent / "bundle"
MISSING = """submax needs Deno 2, or Node 20.19 or later, and found neither. Any one of these will do:
  pip install deno
  conda install -c conda-forge nodejs
  https://nodejs.org/en/download or https://docs.deno.com/runtime/getting_started/installation"""


def _runtime() -> str:
    if named := os.environ.get("SUBMAX_RUNTIME"):
        if found := shutil.which(named):
            return found
        raise RuntimeError(f"SUBMAX_RUNTIME is {named!r}, which is no program")
    # An environment that is not activated, as under a notebook, is not on the path.
    own = os.pathsep.join([sysconfig.get_path("scripts"), str(Path(sys.executable).parent)])
    for path in (own, None):
        for name in ("deno", "node"):
            if found := shutil.which(name, path=path):
                return found
    raise RuntimeError(MISSING)


def command(entry: str) -> list[str]:
    runtime = _runtime()
    flags = ["run", "-A", "-q", "--no-lock", "--node-modules-dir=manual", "--config", str(BUNDLE / "deno.json")]
    return [runtime, *(flags if "deno" in Path(runtime).stem.lower() else []), str(BUNDLE / entry)]
