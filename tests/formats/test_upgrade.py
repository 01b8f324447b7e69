"""An embedded folder of release 5606446 is upgraded by opening it."""

from functools import partial

import pytest

from tests.formats import upgrade
from tests.formats.in_flight import stored


@pytest.fixture
def folder(tmp_path):
    return stored.unpack(tmp_path / "nirkh-data")


def test_the_stored_folder_has_messages_at_every_stage(folder):
    found = upgrade.contents(folder)
    assert {row.topic for row in found["outbox"]["rows"]} == {"inputs", "rated", "adjusted"}
    assert {row.account for row in found["spool"]["rows"]} == {"in-spool"}
    assert {row.account for row in found["rating_accounts"]["rows"]} == {*stored.HEALTHY, *stored.TOUCHED}


@pytest.mark.slow
def test_a_killed_migration_loses_nothing(folder):
    upgrade.survives_a_kill_after_each_write(folder)


def test_several_processes_may_open_an_old_folder_at_once(folder):
    upgrade.is_migrated_once_by_several_at_a_time(folder)


def test_messages_in_flight_arrive_once_and_no_issued_bill_is_revised(folder, nirkh, tmp_path):
    bill_up_to = partial(nirkh, "run", "--as-of", status=(0, 1))
    upgrade.goes_on_and_revises_nothing(stored.then(), nirkh, bill_up_to, tmp_path)
