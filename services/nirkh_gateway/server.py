"""Serve the gateway until SIGTERM or SIGINT."""

import logging
import os
import signal
import socket

import uvicorn

from nirkh.model.errors import Refusal
from nirkh.runtime.store.database import sqlite_warning
from nirkh_gateway.app import create_app
from nirkh_gateway.context import Gateway

_MOST_CONNECTIONS = 500
log = logging.getLogger(__name__)


def serve(gateway: Gateway, *, host: str, port: int) -> None:
    reached = gateway.system.clock().today
    if gateway.as_of and reached and gateway.as_of < reached:
        raise Refusal(f"Billing has reached {reached}, so --as-of cannot be {gateway.as_of}")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise Refusal(f"Cannot listen on {host}:{port}: {error.strerror}; choose another with --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    config = uvicorn.Config(
        create_app(gateway),
        log_config=None,
        # A bill's address is its secret, so addresses are not logged.
        access_log=False,
        server_header=False,
        # The proxy may be anywhere. All that it is believed about is TLS, which makes the console's cookie Secure.
        forwarded_allow_ips=os.environ.get("FORWARDED_ALLOW_IPS", "*"),
        limit_concurrency=_MOST_CONNECTIONS,
        timeout_graceful_shutdown=10,
    )
    # Uvicorn raises the signal again once it has stopped; that is a clean stop, not a death.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: None)
    logged = {"url": f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"}
    if gateway.system.engine.dialect.name == "sqlite" and (warning := sqlite_warning()):
        logged["warning"] = warning
    log.info("Serving", extra=logged)
    uvicorn.Server(config).run([listener])
    log.info("Stopped")
