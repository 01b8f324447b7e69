import json
import subprocess
import sys
from datetime import datetime, timedelta

FAILING_SERVICE = """
import logging
from nirkh.runtime.monitoring.logs import log_as_json

log_as_json("fca")
try:
    1 / 0
except ZeroDivisionError:
    logging.getLogger("nirkh.stage").exception("batch of %d failed", 7, extra={"partition": 3})
"""


def test_a_failure_is_one_json_line_with_its_fields_and_traceback():
    done = subprocess.run([sys.executable, "-c", FAILING_SERVICE], capture_output=True, text=True, check=True)
    (line,) = map(json.loads, done.stderr.splitlines())
    assert line.pop("exception").endswith("ZeroDivisionError: division by zero")
    assert datetime.fromisoformat(line.pop("timestamp")).utcoffset() == timedelta(0)
    expected = {"service": "fca", "event": "batch of 7 failed", "level": "error", "logger": "nirkh.stage"}
    assert line == expected | {"partition": 3}
