"""Signing out of the console ends the session on the server."""

import re

import httpx
import pytest
from sqlalchemy import select

from deploy.local import Gateway
from nirkh.runtime.store.database import now_ms, reading
from nirkh_gateway.signing import Signatures
from nirkh_gateway.tables import sign_outs
from tests.calls import add_keys


def signed_in(server, secret):
    answer = httpx.post(f"{server.url}/console/sign-in", data={"secret": secret}, trust_env=False)
    return {"Cookie": f"nirkh_session={answer.cookies['nirkh_session']}"}


def console(server, cookie):
    return httpx.get(f"{server.url}/console", headers=cookie, trust_env=False)


@pytest.mark.server
def test_a_signed_out_cookie_opens_no_gateway_even_after_a_restart(office, tmp_path):
    secret = add_keys(office.system.engine)["operator"]
    options = "--data", office.folder, "--tick-seconds", "0"
    with Gateway({}, tmp_path, *options, command="serve") as first:
        with Gateway({}, tmp_path, *options, command="serve") as second:
            ended, other = signed_in(first, secret), signed_in(first, secret)
            form = {"token": re.search(r'name="token" value="([^"]+)', console(second, ended).text)[1]}
            sign_out = f"{second.url}/console/sign-out"
            assert httpx.post(sign_out, data={"token": "wrong"}, headers=ended, trust_env=False).status_code == 403
            assert console(first, ended).status_code == 200
            httpx.post(sign_out, data=form, headers=ended, trust_env=False)
            assert [console(server, ended).status_code for server in (first, second)] == [303, 303]
        first.stop()
        first.start()
        assert [console(first, cookie).status_code for cookie in (ended, other)] == [303, 200]


def test_a_sign_out_is_forgotten_only_after_its_cookie_has_expired(office):
    hour = 3_600_000
    rows = [{"session": f"{hours} hours", "signed_out_ms": now_ms() - hours * hour} for hours in (8, 48)]
    with office.system.engine.begin() as connection:
        connection.execute(sign_outs.insert(), rows)
    Signatures(office.system.engine).end_session("now")
    with reading(office.system.engine) as connection:
        assert set(connection.scalars(select(sign_outs.c.session))) == {"8 hours", "now"}
