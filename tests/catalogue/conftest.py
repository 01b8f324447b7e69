from collections.abc import Callable
from itertools import count
from pathlib import Path
from textwrap import dedent

import pytest

from nirkh.catalogue.loader import load
from nirkh.catalogue.lookup import Catalogue


@pytest.fixture(scope="session")
def shipped() -> Catalogue:
    return load()


@pytest.fixture
def written(tmp_path: Path) -> Callable[[str], Path]:
    """Write a user's file. CITED stands for a source and a confidence inside braces."""
    numbers = count(1)

    def write(text: str) -> Path:
        path = tmp_path / f"own-{next(numbers)}.yaml"
        path.write_text(dedent(text).lstrip("\n").replace("CITED", "source: Made up, confidence: ours"))
        return path

    return write
