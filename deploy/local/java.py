"""Java, and the Kafka jars that deploy/pom.xml names."""

import fcntl
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path

from deploy.local.child import StartError, run_step

ROOT = Path(__file__).resolve().parents[2]
_POM = ROOT / "deploy" / "pom.xml"
_JARS = ROOT / ".cache" / "kafka"
_FETCHED_POM = _JARS / "pom.xml"
_OLDEST_JAVA = 17
_HOW = "On Debian or Ubuntu: `apt-get install default-jre-headless maven`. On macOS: `brew install openjdk maven`."


def java_tool(name: str) -> str:
    """`java` or `keytool`: from JAVA_HOME if it is there, as Maven does, or else from PATH."""
    home = os.environ.get("JAVA_HOME")
    return (home and shutil.which(name, path=Path(home, "bin"))) or name


def missing_for_kafka() -> str | None:
    """What this machine lacks to run Kafka and how to get it, or None."""
    if _java_version() < _OLDEST_JAVA:
        return f"Kafka needs Java {_OLDEST_JAVA} or later. {_HOW}"
    if not _jars_are_current() and shutil.which("mvn") is None:
        return f"Kafka's jars are fetched with Maven, which is not installed. {_HOW}"
    return None


def kafka_classpath() -> str:
    """Fetch the jars if they are missing or the pom has changed."""
    if problem := missing_for_kafka():
        raise StartError(problem)
    _JARS.parent.mkdir(exist_ok=True)
    with _JARS.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not _jars_are_current():
            shutil.rmtree(_JARS, ignore_errors=True)
            fetch = ["mvn", "-B", "-q", "-f", str(_POM), "dependency:copy-dependencies", f"-DoutputDirectory={_JARS}"]
            run_step("Fetching Kafka with Maven", fetch)
            shutil.copyfile(_POM, _FETCHED_POM)
    return str(_JARS / "*")


def _jars_are_current() -> bool:
    return _FETCHED_POM.exists() and _FETCHED_POM.read_bytes() == _POM.read_bytes()


@cache
def _java_version() -> int:
    try:
        banner = subprocess.run([java_tool("java"), "-version"], capture_output=True, text=True).stderr
    except OSError:
        return 0
    found = re.search(r'version "(\d+)', banner)
    return int(found[1]) if found else 0
