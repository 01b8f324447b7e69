"""Ports on loopback."""

import random
import socket

HOST = "127.0.0.1"

# Below the range that outgoing connections draw on, so none of them takes a stopped server's port.
_CANDIDATES = range(20_000, 32_000)
_handed_out: set[int] = set()


def is_free(port: int) -> bool:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError:
            return False
    return True


def free_port(*, preferred: int | None = None) -> int:
    """A port that nothing listens on and that this process has not been given before."""
    # Not the shared generator: test runs with the same seed would choose the same ports.
    draw = random.SystemRandom()
    port = preferred or draw.choice(_CANDIDATES)
    while port in _handed_out or not is_free(port):
        port = draw.choice(_CANDIDATES)
    _handed_out.add(port)
    return port
