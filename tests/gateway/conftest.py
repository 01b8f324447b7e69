"""A gateway in this process on a loopback port. Nothing moves by itself: a test calls `push` or ticks the office."""

import socket
import threading

import pytest
import uvicorn

from nirkh.runtime.monitoring.metrics import Metrics
from nirkh_app.wiring import operations, read_kept_row, views
from nirkh_gateway.app import create_app
from nirkh_gateway.context import Gateway
from tests.calls import Callers, add_keys
from tests.office import account, monthly


@pytest.fixture
def api(office):
    system = office.system
    metrics = Metrics(system.services, system.engine, system.tariffs)
    gateway = Gateway(system, views(), metrics, read_kept_row, tick_seconds=0, operations=operations())
    server = uvicorn.Server(uvicorn.Config(create_app(gateway), lifespan="off", log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        callers = Callers(f"http://127.0.0.1:{listener.getsockname()[1]}", add_keys(system.engine))
        yield callers
        callers.http.close()
        server.should_exit = True
        thread.join()


@pytest.fixture
def billed(office):
    """Rs 783 for March 2019, due on 15 April, and Rs 846 after that."""
    office.live(
        account("2019-03-01", name="A home", reference="11220100"), monthly("2019-03-01", 0, 100), until="2019-04-10"
    )
    return office
