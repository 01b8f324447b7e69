import pytest

from nirkh.runtime.store.database import SCHEMA_VERSION
from tests.formats.stored import VERSIONS, opens_whole_and_goes_on, unpack


def test_the_present_format_has_a_stored_database():
    assert SCHEMA_VERSION in VERSIONS


@pytest.mark.parametrize("version", VERSIONS)
def test_an_embedded_store_of_each_format_opens_whole_and_goes_on(version, nirkh, tmp_path):
    unpack(version, tmp_path / "nirkh-data")
    opens_whole_and_goes_on(version, nirkh, "run")
