import pytest

from nirkh_app.audit import audit
from nirkh_cli.terminal import Status


@pytest.fixture
def office(office):
    """Whatever a test does to an account, the audit must still reconcile."""
    yield office
    assert audit(office.system, Status()).faults == []
