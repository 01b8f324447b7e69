"""Retrying and dismissing, as both the command and the console do them."""

import pytest

from nirkh.model.errors import Refusal
from nirkh_app import problems
from nirkh_app.waiting import wait_until_idle
from nirkh_app.wiring import read_kept_row
from tests.office import account, monthly, register


@pytest.fixture
def conflict(office):
    """The id of a reading of 120 that contradicts the 100 already billed."""
    office.live(account("2019-03-01"), monthly("2019-03-01", 0, 100), until="2019-04-10")
    office.send(register("2019-04-01", 120))
    (item,) = office.set_aside()
    return item.id


def test_an_unknown_id_does_not_stop_the_others_from_being_retried_and_corrected(office, conflict):
    retried = problems.retry(office.system, ["unknown", conflict], {"version": "2"}, [], read_kept_row)
    wait_until_idle(office.system)
    assert retried.refusals == ["Nothing is set aside under the id unknown"]
    assert (office.units(), office.set_aside()) == ([120], [])


def test_nothing_is_dismissed_if_one_id_is_unknown(office, conflict):
    with pytest.raises(Refusal, match="unknown"):
        problems.dismiss(office.system, [conflict, "unknown"], "misread")
    assert problems.page(office.system, limit=0).set_aside_count == 1
    problems.dismiss(office.system, [conflict], "misread")
    assert problems.page(office.system, limit=10) == (0, 0, [], [])
