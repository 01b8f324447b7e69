import re
from pathlib import Path

import pytest

from nirkh.catalogue.document import Document
from nirkh.catalogue.loader import load

PAGE = (Path(__file__).parents[2] / "docs" / "catalogue.md").read_text(encoding="utf-8")
# A block that starts with a section's name is a catalogue file.
FILES = re.findall(r"```yaml\n(\w+:.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("text", FILES, ids=lambda text: text.partition(":")[0])
def test_each_example_on_the_page_loads_and_changes_the_catalogue(written, shipped, text):
    assert load([written(text)]).version != shipped.version


def test_the_page_names_every_section():
    assert [name for name in Document.model_fields if f"`{name}`" not in PAGE] == []
