"""Keys, limits and signed links."""

import socket
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from nirkh_gateway import limits
from tests.runtime.cluster.running import eventually

ROW = {"account": "0100", "read_at": "2019-03-05", "register_kwh": "1"}


def begin_a_post(api, declared_bytes):
    """A batch whose headers have been sent, but none of its body."""
    connection = socket.create_connection(("127.0.0.1", urlsplit(api.url).port), timeout=30)
    head = f"POST /v1/readings HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {api.secrets['meter']}\r\n"
    connection.sendall(f"{head}Content-Length: {declared_bytes}\r\n\r\n".encode())
    return connection


@pytest.mark.parametrize(
    ("method", "path", "roles"),
    [
        ("POST", "/v1/accounts", {"operator"}),
        ("POST", "/v1/readings", {"meter", "operator"}),
        ("POST", "/v1/udil/events", {"meter", "operator"}),
        ("GET", "/v1/accounts/0100/usage", {"meter", "operator"}),
        ("GET", "/v1/accounts/0100/bills", {"bank", "operator"}),
        ("GET", "/v1/accounts/0100/statement", {"bank", "operator"}),
        ("GET", "/v1/events", {"bank", "operator"}),
        ("GET", "/v1/receipts?day=2019-04-01", {"bank", "operator"}),
    ],
)
def test_each_route_takes_only_its_roles(api, billed, method, path, roles):
    def status(headers):
        return api.http.request(method, path, json={"data": []} if "udil" in path else [], headers=headers).status_code

    assert (status({}), status({"Authorization": "Bearer wrong"})) == (401, 401)
    assert {role: status(api.auth(role)) for role in api.secrets} == {
        r: 200 if r in roles else 403 for r in api.secrets
    }


def test_a_key_is_stored_hashed_and_stops_working_when_revoked(api, office, nirkh):
    secret = nirkh("keys", "add", "head-end", "--role", "meter", "--data", office.folder).stdout
    api.secrets["new"] = secret.strip()
    assert (secret.count("\n"), api.post("/v1/readings", [], "new").status_code) == (1, 200)
    assert not any(secret.strip().encode() in path.read_bytes() for path in office.folder.iterdir())
    assert (
        "already a key" in nirkh("keys", "add", "head-end", "--role", "bank", "--data", office.folder, status=2).stderr
    )
    nirkh("keys", "revoke", "head-end", "--data", office.folder)
    assert api.post("/v1/readings", [], "new").status_code == 401


def test_a_body_that_is_too_large_is_refused_before_it_is_sent_or_as_it_comes(api):
    with begin_a_post(api, limits.BATCH_BYTES + 1) as connection:
        assert connection.recv(12) == b"HTTP/1.1 413"
    chunks = (b" " * 1024 for _ in range(limits.OTHER_BYTES // 1024 + 1))
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert api.http.post("/console/sign-in", content=chunks, headers=form).status_code == 413
    assert api.post("/v1/readings", [{}] * (limits.MOST_ROWS + 1)).status_code == 413


@pytest.mark.parametrize(
    "number", ["1e999999999", "9" * 4000, "9" * 100_000, "NaN", "-1", "[" * 100_000], ids=lambda n: n[:12]
)
def test_an_outsize_number_is_refused(api, number):
    for row in (
        f'"read_at": "2019-03-05", "register_kwh": {number}',
        f'"start": "2019-03-05", "minutes": 30, "wh": [{number}]',
    ):
        response = api.http.post("/v1/readings", content=f'[{{"account": "1", {row}}}]', headers=api.auth("meter"))
        assert response.status_code in (400, 422)


def test_a_backlog_gets_503_and_too_many_batches_get_429_while_banks_are_still_served(api, billed, monkeypatch):
    monkeypatch.setattr(limits, "MOST_UNSENT", 2)
    assert api.post("/v1/readings", [ROW] * 3).status_code == 200
    refused = api.post("/v1/readings", [ROW])
    assert (refused.status_code, refused.headers["Retry-After"], api.pay("0100", 100)) == (503, "30", "00")
    billed.send()
    monkeypatch.setattr(limits, "MOST_BATCHES_AT_ONCE", 1)
    with ExitStack() as stack:
        # The held batch may itself be the one refused, if it arrives while a probe is in hand.
        eventually(
            lambda: stack.enter_context(begin_a_post(api, 10)) and api.post("/v1/readings", []).status_code == 429
        )
    eventually(lambda: api.post("/v1/readings", []).status_code == 200)


def test_a_bill_opens_only_by_its_signed_link(api, billed, nirkh):
    link = api.get("/v1/accounts/0100/bills").json()[0]["link"]
    assert "11220100" in api.http.get(link).text
    assert api.http.get(f"{link}/pdf").content.startswith(b"%PDF")
    payload, _, signature = link.rpartition(".")
    for forged in ("/bills/0100", payload, f"{payload}.{signature[::-1]}"):
        assert api.http.get(forged).status_code == 404
    nirkh("keys", "rotate-links", "--data", billed.folder)
    assert api.http.get(link).status_code == 404


def test_console_forms_cannot_be_posted_from_another_site_or_without_their_token(api, billed):
    secret = {"secret": api.secrets["operator"]}
    assert api.http.post("/console/sign-in", data={"secret": api.secrets["bank"]}).status_code == 401
    assert (
        api.http.post("/console/sign-in", data=secret, headers={"Origin": "http://elsewhere.example"}).status_code
        == 403
    )
    assert api.http.get("/console").headers["Location"] == "/console/sign-in"
    cookie = api.http.post("/console/sign-in", data=secret).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=strict" in cookie

    token = api.http.get("/console").text.partition('name="token" value="')[2].partition('"')[0]
    form, path = {"account": "0100", "token": token}, "/console/problems/rework"
    assert api.http.post(path, data=form | {"token": "guess"}).status_code == 403
    assert api.http.post(path, data=form, headers={"Sec-Fetch-Site": "same-site"}).status_code == 403
    assert billed.system.backlog() == 0
    assert api.http.post(path, data=form, headers={"Origin": api.url}).status_code == 303


def test_metrics_name_routes_and_never_an_account(api, billed):
    api.get("/v1/accounts/0100/statement")
    api.http.get("/no/such/0100")
    text = api.http.get("/metrics").text
    assert 'nirkh_http_requests_total{route="/v1/accounts/{account:path}/statement",status="200"} 1.0' in text
    assert not any("0100" in row.rpartition(" ")[0] for row in text.splitlines())


def test_a_sender_that_falls_silent_gets_408_and_gives_up_its_place(api, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BATCHES_AT_ONCE", 1)
    with monkeypatch.context() as impatient:
        impatient.setattr(limits, "SILENT_SECONDS", 0.05)
        with begin_a_post(api, 10) as silent:
            assert silent.recv(100).startswith(b"HTTP/1.1 408")
    eventually(lambda: api.post("/v1/readings", []).status_code == 200)
