"""Short versions of `make chaos`."""

import os
import re
import subprocess
import sys

import pytest

from deploy.local import missing_for_kafka
from tests.chaos.faults import KINDS
from tests.examples import ROOT


@pytest.fixture
def chaos(tmp_path):
    if problem := missing_for_kafka():
        if os.environ.get("CI") == "true":
            pytest.fail(problem, pytrace=False)
        pytest.skip(problem)

    def run(*arguments, status):
        command, env = (
            [sys.executable, "-m", "tests.chaos", *map(str, arguments)],
            os.environ | {"TMPDIR": str(tmp_path)},
        )
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen(command, cwd=ROOT, env=env, text=True, **pipes) as process:
            try:
                output, _ = process.communicate(timeout=900)
            finally:
                process.terminate()  # not kill, so that it stops its servers
        assert process.returncode == status, output
        return output

    return run


def test_every_kind_of_fault_leaves_the_books_as_an_undisturbed_run_does(chaos):
    output = chaos("--faults", len(KINDS), "--accounts", 150, status=0)
    assert re.search(rf"^Faults +{len(KINDS)}, of {len(KINDS)} kinds$", output, re.MULTILINE)
    assert re.search(r"^Differences +0$", output, re.MULTILINE)


def test_a_worker_that_acknowledges_before_it_commits_loses_bills_and_fails_the_run(chaos):
    output = chaos("--ack-early", "--faults", 1, "--accounts", 40, status=1)
    assert "kill a worker before its commit" in output
    assert re.search(r"^Bill \S+ revision \d is lost$", output, re.MULTILINE), output
