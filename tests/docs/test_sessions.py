"""Type each page's `console` blocks into a shell, in order, and compare what is printed with the page."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.docs.pages import PAGES, code_blocks, name_of
from tests.examples import FOLDER, ROOT

PAGES_WITH_COMMANDS = [page for page in PAGES if code_blocks(page, "console")]


def steps(page):
    """Each command, with the text that the page shows under it."""
    for block in code_blocks(page, "console"):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, _, shown = step.partition("\n")
            yield command, shown


def printed_by(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {"PATH": path, "PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"}
    done = subprocess.run(
        command,
        shell=True,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
    )
    return done.stdout


def lines(text):
    return [line.rstrip() for line in text.strip("\n").splitlines()]


@pytest.mark.parametrize("page", PAGES_WITH_COMMANDS, ids=name_of)
def test_each_command_prints_what_the_page_shows(page, tmp_path):
    shutil.copytree(FOLDER, tmp_path / "examples", ignore=shutil.ignore_patterns("nirkh-data"))
    folder = tmp_path
    for command, shown in steps(page):
        if command.startswith("cd "):
            folder /= command.removeprefix("cd ")
        else:
            assert lines(printed_by(command, folder)) == lines(shown), command


def test_the_tutorial_is_among_the_pages_that_are_run():
    assert ROOT / "docs" / "tutorial.md" in PAGES_WITH_COMMANDS
