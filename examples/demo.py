"""What `make run` and `make serve` do: bill the made-up files beside this one at the real tariffs."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

HERE = Path(__file__).parent
NIRKH = Path(sys.executable).with_name("nirkh")
AS_OF = "2026-09-25"
FILES = [
    *("--accounts", HERE / "accounts.csv"),
    *("--history", HERE / "history.csv"),
    *("--readings", HERE / "readings.csv"),
    *("--readings", HERE / "intervals.csv"),
    *("--payments", HERE / "payments.csv"),
]


def nirkh(*arguments: str | Path) -> None:
    subprocess.run([NIRKH, *arguments], check=True)


def print_a_bill() -> None:
    with tempfile.TemporaryDirectory() as data:
        nirkh("run", *FILES, "--as-of", AS_OF, "--data", data)
        nirkh("bills", "--data", data)
        print(flush=True)
        nirkh("bills", "--data", data, "--account", "0110000001", "--month", "2026-09", "--lines")
    command = os.path.relpath(NIRKH)
    print("To bill your own files (docs/files.md has the columns):")
    print(f"  {command} run --accounts accounts.csv --readings readings.csv --as-of 2026-10-01 --data nirkh-data")
    print(f"  {command} bills --data nirkh-data")
    print("To check one bill:")
    print(f"  {command} quote --disco LESCO --tariff A-1a --load 2 --units 250 --month 2026-09")


def require_free(port: str) -> None:
    """Otherwise the browser would open on another program's page, and be given the key."""
    try:
        socket.create_server(("127.0.0.1", int(port))).close()
    except (OSError, ValueError, OverflowError):
        sys.exit(f"Port {port} cannot be used; choose another, as in: make serve PORT=8080")


def open_the_console(port: str) -> int:
    require_free(port)
    with tempfile.TemporaryDirectory() as data:
        nirkh("run", *FILES, "--as-of", AS_OF, "--data", data)
        url = f"http://127.0.0.1:{port}/console"
        print(f"Sign in at {url} with this key. Ctrl-C stops the server and forgets the data.", flush=True)
        nirkh("keys", "add", "demo", "--role", "operator", "--data", data)
        with subprocess.Popen([NIRKH, "serve", "--data", data, "--port", port, "--as-of", AS_OF]) as server:
            for number in (signal.SIGINT, signal.SIGTERM):
                signal.signal(number, lambda *_: server.terminate())
            # Without a desktop, the "browser" would be a text one that takes over this terminal.
            if sys.stdout.isatty() and (sys.platform != "linux" or os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY"}):
                threading.Timer(2, webbrowser.open, [url]).start()
    return server.returncode


if __name__ == "__main__":
    try:
        if sys.argv[1:] == ["serve"]:
            sys.exit(open_the_console(os.environ.get("PORT") or "8000"))
        print_a_bill()
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except subprocess.CalledProcessError as error:
        # The command has already said why.
        sys.exit(error.returncode)
