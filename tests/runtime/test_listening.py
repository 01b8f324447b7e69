"""Where a worker and the gateway may be reached from."""

import socket
from contextlib import closing

import httpx
import pytest

from deploy.local import Gateway
from nirkh.runtime.monitoring.health import serve_health
from nirkh.runtime.monitoring.metrics import Metrics
from tests.calls import add_keys


def needs(address, family):
    try:
        socket.create_server((address, 0), family=family).close()
    except OSError:
        pytest.skip(f"{address} is not an address of this machine")


def test_a_worker_listens_on_ipv6(office):
    needs("::1", socket.AF_INET6)
    metrics = Metrics([], office.system.engine, office.system.tariffs)
    with serve_health("::1", 0, metrics, dict) as server:
        answer = httpx.get(f"http://[::1]:{server.server_port}/healthz", trust_env=False)
        server.shutdown()
    assert answer.json() == {"alive": True}


@pytest.mark.server
def test_the_consoles_cookie_is_secure_behind_a_tls_proxy_on_another_address(office, tmp_path):
    needs("127.0.0.2", socket.AF_INET)
    form = {"secret": add_keys(office.system.engine)["operator"]}
    proxy = httpx.Client(transport=httpx.HTTPTransport(local_address="127.0.0.2"), trust_env=False)
    gateway = Gateway({}, tmp_path, "--data", office.folder, "--tick-seconds", "0", command="serve")
    with gateway, closing(proxy):
        for scheme in ("https", "http"):
            answer = proxy.post(f"{gateway.url}/console/sign-in", data=form, headers={"X-Forwarded-Proto": scheme})
            assert ("; Secure" in answer.headers["set-cookie"]) == (scheme == "https")
