"""`make cluster` and `make cluster-stop`."""

import argparse
import os
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

from deploy.local.child import STOP_TIMEOUT_S, StartError
from deploy.local.cluster import GATEWAY_PORT, WORKER_PORTS, Cluster
from deploy.local.java import ROOT, missing_for_kafka
from deploy.local.prometheus import CONFIG
from deploy.local.record import end

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m deploy.local", description="Run Nirkh's cluster on loopback.")
    parser.add_argument("action", nargs="?", choices=["start", "stop"], default="start")
    parser.add_argument("--dir", type=Path, default=ROOT / ".cluster", help="data and logs (default: .cluster)")
    arguments = parser.parse_args()
    cluster = Cluster(arguments.dir)
    return _run(cluster) if arguments.action == "start" else _stop_recorded(cluster)


def _run(cluster: Cluster) -> int:
    if problem := missing_for_kafka():
        _say(problem)
        return 2
    if cluster.record.living():
        _say("The cluster is already running. Stop it with `make cluster-stop`.")
        return 2
    cluster.env_file.parent.mkdir(parents=True, exist_ok=True)
    died: set[str] = set()
    try:
        for number in _STOP_SIGNALS:
            signal.signal(number, _interrupt)
        _start(cluster)
        _watch(cluster, died)
    except StartError as error:
        _say(str(error))
        return 2
    except KeyboardInterrupt:
        _say("\nStopping ...")
    finally:
        _ignore_stop_signals()
        cluster.stop()
    _say(f"Stopped. The data stays in {os.path.relpath(cluster.env_file.parent)}.")
    return 1 if died else 0


def _start(cluster: Cluster) -> None:
    _say("Starting PostgreSQL, Redis and Kafka (Maven fetches Kafka the first time) ...")
    cluster.start_servers()
    _say("Creating the topics and tables, and publishing the tariffs ...")
    cluster.set_up()
    _say("Starting the workers ...")
    cluster.start_workers()
    places = {
        "kafka": cluster.kafka.address,
        "redis": cluster.redis.url,
        "postgres": cluster.env["NIRKH_DATABASE_URL"],
        **{worker.name: f"{worker.url}/metrics" for worker in cluster.workers},
    }
    if [worker.port for worker in cluster.workers] != [*WORKER_PORTS, GATEWAY_PORT]:
        _say(f"A usual port was taken, so the targets in {os.path.relpath(CONFIG)} do not all match those below.")
    rows = [f"  {each.name:<10} {places[each.name]:<42} {os.path.relpath(each.log)}" for each in cluster.children]
    print(
        "\nRunning:\n",
        *rows,
        "\nIn another terminal:\n",
        f"  source {os.path.relpath(Path(sys.executable).with_name('activate'))}",
        f"  source {os.path.relpath(cluster.env_file)}",
        "  nirkh send --accounts examples/accounts.csv --history examples/history.csv \\",
        "    --readings examples/readings.csv --readings examples/intervals.csv \\",
        "    --payments examples/payments.csv --as-of 2026-09-25",
        "  nirkh bills",
        f"  nirkh keys add me --role operator    # to sign in at {cluster.workers[-1].url}/console",
        "\nTo watch it, if Prometheus is installed:\n",
        f"  prometheus --config.file={os.path.relpath(CONFIG)} --web.listen-address=127.0.0.1:19090 \\",
        f"    --storage.tsdb.path={os.path.relpath(cluster.env_file.with_name('prometheus'))}",
        "\nStop with Ctrl-C or `make cluster-stop`.",
        sep="\n",
        flush=True,
    )


def _watch(cluster: Cluster, died: set[str]) -> None:
    """Report each child that dies. The rest go on, as they would in production."""
    while True:
        for child in cluster.children:
            if not child.running and child.name not in died:
                died.add(child.name)
                _say(f"\n{child.name} exited with status {child.exit_status}. {child.log_tail()}")
        time.sleep(0.5)


def _stop_recorded(cluster: Cluster) -> int:
    living = cluster.record.living()
    for position, process in enumerate(living):
        # Each gets time to wait for all that come after it, as the cluster's own process does.
        end(process, timeout_s=STOP_TIMEOUT_S * (len(living) - position))
    cluster.env_file.unlink(missing_ok=True)
    cluster.record.clear()
    _say("Stopped." if living else "The cluster is not running.")
    return 0


def _interrupt(*_: object) -> None:
    _ignore_stop_signals()
    raise KeyboardInterrupt


def _ignore_stop_signals() -> None:
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def _say(message: str) -> None:
    with suppress(OSError):  # the terminal may have been closed
        print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main())
