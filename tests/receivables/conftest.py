import pytest

from tests.office import account
from tests.receivables.ledger import faults


@pytest.fixture
def books(office):
    """An account opened on 1 March 2019. Whatever a test does to it, its books must pass the audit."""
    office.live(account("2019-03-01"), until="2019-03-01")
    yield office
    assert faults(office) == []
