import pytest

from nirkh.catalogue.loader import load
from nirkh.catalogue.lookup import Catalogue


@pytest.fixture(scope="session")
def shipped() -> Catalogue:
    return load()
