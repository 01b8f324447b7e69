import re
from itertools import pairwise
from urllib.parse import urlsplit

import pytest

from tests.docs.pages import PAGES, name_of, tokens
from tests.examples import ROOT


def links(page):
    for block in tokens(page):
        for token in [block, *(block.children or [])]:
            yield from (token.attrs[name] for name in ("href", "src") if name in token.attrs)
            if token.type in ("html_block", "html_inline"):
                yield from re.findall(r'(?:href|src)="([^"]+)"', token.content)


def anchors(page):
    """GitHub lowers a heading's case, drops its punctuation, and turns its spaces into hyphens."""
    headings = [text.content for opening, text in pairwise(tokens(page)) if opening.type == "heading_open"]
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(link, page):
    parts = urlsplit(link)
    target = page.parent / parts.path if parts.path else page
    return target.exists() and (not parts.fragment or parts.fragment in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_every_relative_link_and_anchor_resolves(page):
    relative = [link for link in links(page) if not urlsplit(link).scheme]
    assert [link for link in relative if not resolves(link, page)] == []


def test_a_link_to_a_missing_page_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text('# A `day\'s` receipts\n\n[a](#a-days-receipts) [b](#gone) [c](gone.md)\n\n<img src="gone.png">\n')
    assert [link for link in links(page) if not resolves(link, page)] == ["#gone", "gone.md", "gone.png"]


def test_every_page_and_heading_that_the_source_or_an_alert_names_exists():
    files = [
        path
        for folder in ("shared", "services", "deploy", "examples", "benchmarks")
        for pattern in ("*.py", "*.yml")
        for path in (ROOT / folder).rglob(pattern)
    ]
    text = "\n".join(path.read_text(encoding="utf-8") for path in files)
    named = set(re.findall(r"docs/[\w-]+\.md(?:#[\w-]+)?", text))
    assert named
    assert [link for link in named if not resolves(link, ROOT / "README.md")] == []


def test_the_index_lists_every_page():
    index = ROOT / "docs" / "README.md"
    listed = {urlsplit(link).path for link in links(index)} | {index.name}
    assert [page.name for page in index.parent.glob("*.md") if page.name not in listed] == []
