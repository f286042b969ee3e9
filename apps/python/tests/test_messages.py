"""Provokes each message that docs/messages.md quotes under Python."""

import re
import shutil
from pathlib import Path

import pytest
import submax

PAGE = Path(__file__).parents[3] / "docs" / "messages.md"


def test_the_manual_quotes_what_the_package_says(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    with pytest.raises(TypeError) as no_number:
        submax.maximize(lambda _: None, n=3, k=1)
    with pytest.raises(ValueError) as no_id:
        submax.maximize(len, n=3, k=1, journal=tmp_path / "journal.jsonl")
    monkeypatch.delenv("SUBMAX_RUNTIME", raising=False)
    monkeypatch.setattr(shutil, "which", lambda *_, **__: None)
    with pytest.raises(RuntimeError) as no_runtime:
        submax.maximize(len, n=3, k=1)

    section = PAGE.read_text(encoding="utf-8").split("## Python")[1]
    quoted = re.findall(r"^- `([^`]+)`", section, re.MULTILINE)
    for quotation, raised in zip(quoted, (no_runtime, no_number, no_id), strict=True):
        assert quotation in str(raised.value)
