"""A worker's HTTP port: /healthz, /readyz and /metrics."""

import json
import socket
import threading
from collections.abc import Callable, Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from sqlalchemy import Engine, text
from sqlalchemy.exc import SQLAlchemyError

from nirkh.model.errors import Refusal
from nirkh.runtime.monitoring.metrics import CONTENT_TYPE, Metrics
from nirkh.runtime.store.database import reading

# Tariffs are in SQL too, so billing goes on without Redis.
_DISPENSABLE = ("redis",)


def database_answers(engine: Engine) -> bool:
    try:
        with reading(engine) as connection:
            return bool(connection.scalar(text("SELECT 1")))
    except SQLAlchemyError:
        return False


def readiness(dependencies: Mapping[str, bool], metrics: Metrics) -> tuple[HTTPStatus, dict[str, bool]]:
    for name, up in dependencies.items():
        metrics.up.labels(name).set(up)
    ready = all(up for name, up in dependencies.items() if name not in _DISPENSABLE)
    return HTTPStatus.OK if ready else HTTPStatus.SERVICE_UNAVAILABLE, {"ready": ready, **dependencies}


def serve_health(
    host: str, port: int, metrics: Metrics, check: Callable[[], Mapping[str, bool]]
) -> ThreadingHTTPServer:
    class Handler(BaseHTTPRequestHandler):
        timeout = 10

        def do_GET(self) -> None:
            if self.path == "/metrics":
                readiness(check(), metrics)
                self._answer(HTTPStatus.OK, metrics.exposition(), CONTENT_TYPE)
            elif self.path == "/readyz":
                status, body = readiness(check(), metrics)
                self._answer(status, json.dumps(body).encode())
            elif self.path == "/healthz":
                self._answer(HTTPStatus.OK, b'{"alive": true}')
            else:
                self._answer(HTTPStatus.NOT_FOUND, b"{}")

        def _answer(self, status: HTTPStatus, body: bytes, content_type: str = "application/json") -> None:
            self.send_response(status)
            self.send_header("Content-Type", content_type)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: object) -> None:
            """Probes are too frequent to log."""

    class Server(ThreadingHTTPServer):
        address_family = socket.AF_INET6 if ":" in host else socket.AF_INET

    try:
        server = Server((host, port), Handler)
    except OSError as error:
        raise Refusal(f"Cannot listen on {host}:{port}: {error.strerror}; choose another with --port") from None
    threading.Thread(target=server.serve_forever, name="health", daemon=True).start()
    return server
