"""The manual's pages, parsed as GitHub would parse them."""

from markdown_it import MarkdownIt

from tests.examples import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")])


def name_of(page):
    return str(page.relative_to(ROOT))


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def code_blocks(page, language):
    return [token.content for token in tokens(page) if token.type == "fence" and token.info == language]
