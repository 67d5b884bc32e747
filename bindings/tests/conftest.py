"""The tests run against the installed wheel. HYPSO names the command, which gives exact values."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("world.ron").write_bytes(Path(__file__).with_name("world.ron").read_bytes())


@pytest.fixture
def command() -> Callable[[str], object]:
    return lambda line: subprocess.check_output([os.environ["HYPSO"], *line.split()])
