"""The console does its work through the functions that the gateway is handed."""

import pytest

from nirkh.runtime.monitoring.metrics import Metrics
from nirkh_app.wiring import operations, read_kept_row, views
from nirkh_gateway.context import Gateway
from tests.office import register


@pytest.fixture
def press(api):
    api.http.post("/console/sign-in", data={"secret": api.secrets["operator"]})
    token = api.http.get("/console").text.partition('name="token" value="')[2].partition('"')[0]
    return lambda button, **form: api.http.post(f"/console/problems/{button}", data={"token": token} | form)


def test_the_audit_names_a_fault_with_its_account(press, billed):
    assert "It all reconciles." in press("audit").text
    with billed.system.engine.begin() as connection:
        connection.exec_driver_sql("DELETE FROM rating_periods")
    assert "account 0100: the period from 2019-03-01 is billed but not rated" in press("audit").text


def test_the_audit_needs_a_session_and_its_token(api, press):
    assert press("audit", token="").status_code == 403
    api.http.cookies.clear()
    assert press("audit").headers["Location"] == "/console/sign-in"


@pytest.mark.parametrize("button", ["retry", "dismiss"])
def test_an_unknown_id_is_refused_with_the_commands_words(press, button):
    answer = press(button, id="unknown", why="misread")
    assert answer.status_code == 400
    assert "Nothing is set aside under the id unknown" in answer.text


def test_dismissing_takes_an_item_off_the_list(press, billed):
    billed.send(register("2019-04-01", 120))
    (item,) = billed.set_aside()
    assert press("dismiss", id=item.id, why="misread").status_code == 303
    assert billed.set_aside() == []


def test_a_gateway_made_with_the_first_releases_arguments_has_the_same_operations(office):
    system = office.system
    gateway = Gateway(system, views(), Metrics((), system.engine, system.tariffs), read_kept_row)
    assert gateway.operations == operations()
