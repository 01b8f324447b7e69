"""The console in headless Chromium, on the example data."""

import os
from decimal import Decimal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from deploy.local import Gateway, StartError, run_nirkh
from tests import examples
from tests.browser import browser, page  # noqa: F401

HOSTILE = "<img src=x onerror=alert(1)>'%"


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("console")
    data = ("--data", folder / "data")
    run_nirkh("run", *examples.FILES, "--as-of", examples.AS_OF, *data, env={})
    (folder / "a.csv").write_text(
        f"account,name,disco,tariff,phase,sanctioned_load_kw,cycle_day,since\na/b,{HOSTILE},LESCO,A-3,1,1,1,2026-01-01\n"
    )
    rows = "0110000001,2026-09-15,15131,2\n0110000002,2026-09-31,6700,1\n"
    (folder / "r.csv").write_text(f"account,read_at,register_kwh,version\n{rows}")
    with pytest.raises(StartError, match="1 set aside, 1 held"):
        run_nirkh(
            "run",
            "--accounts",
            folder / "a.csv",
            "--readings",
            folder / "r.csv",
            "--as-of",
            examples.AS_OF,
            *data,
            env={},
        )
    with Gateway({}, folder, *data, "--as-of", examples.AS_OF, command="serve") as server:
        yield server.url, data


@pytest.fixture
def console(page, served, request):  # noqa: F811
    """Signed in. Nothing may be fetched from elsewhere, blocked or missing. SCREENSHOTS=DIR keeps each last page."""
    url, data = served
    name, troubles = request.node.name[5:45], []
    page.on("request", lambda asked: asked.url.startswith(url) or troubles.append(asked.url))
    page.on("console", lambda message: troubles.append(message.text))
    page.on("dialog", lambda dialog: troubles.append(dialog.message))
    page.goto(url)
    page.get_by_label("Operator key").fill(run_nirkh("keys", "add", name, "--role", "operator", *data, env={}).strip())
    page.get_by_role("button", name="Sign in").click()
    yield page
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)
    assert troubles == []


def search(console, words):
    console.get_by_label("Search").fill(words)
    console.get_by_role("button", name="Search").click()


def test_the_overview_shows_what_was_billed_collected_and_overdue(console):
    def rupees(name):
        return Decimal(console.locator(f"#{name}").inner_text()[3:].replace(",", ""))

    paid = sum(Decimal(row.split(",")[3]) for row in (examples.FOLDER / "payments.csv").read_text().splitlines()[1:])
    assert rupees("collected") == paid
    assert 0 < rupees("overdue") < rupees("owed") < rupees("billed")


def test_an_account_is_found_by_name_and_shows_its_revisions_and_statement(console):
    search(console, "example HOME")
    console.get_by_role("link", name="0110000001").click()
    expect(console.locator("#bills")).to_contain_text("1, superseded")
    expect(console.locator("#statement")).to_contain_text("correction")


def test_a_bill_opens_from_its_account_in_english_and_urdu(console):
    search(console, "14110000002")
    console.get_by_role("link", name="0110000002").click()
    console.get_by_role("link", name="2026-08").click()
    expect(console.locator("body")).to_contain_text("مثالی گھر")
    expect(console.locator("body")).to_contain_text("Fuel adjustment for 2026-06")


def test_users_text_stays_text_in_the_search_and_the_page(console):
    search(console, "'%")
    expect(console.locator("#accounts tr")).to_have_count(2)
    console.get_by_role("link", name="a/b").click()
    expect(console.locator("h1")).to_contain_text(HOSTILE)
    expect(console.locator(".warning").first).to_contain_text("Held: No reading has come")


def test_the_problems_page_lists_held_accounts_and_set_aside_rows(console):
    console.get_by_role("link", name="Problems").click()
    expect(console.locator("#held")).to_contain_text("a/b")
    console.get_by_role("button", name="Work out again").click()
    expect(console.get_by_role("status")).to_contain_text("Submitted again")


def test_a_set_aside_row_is_mended_and_retried(console):
    console.get_by_role("link", name="Problems").click()
    expect(console.locator("#set-aside")).to_contain_text('"2026-09-31" is not a date')
    console.get_by_label("Field to change").fill("read_at")
    console.get_by_label("New value").fill("2026-09-24")
    console.get_by_role("button", name="Retry").click()
    expect(console.locator("#set-aside h2")).to_have_text("Set aside (0)")


def test_the_audit_button_reconciles_the_books(console):
    console.get_by_role("link", name="Problems").click()
    console.get_by_role("button", name="Audit").click()
    expect(console.get_by_role("status")).to_have_text("It all reconciles.")
    expect(console.locator("#audit")).to_contain_text("Rupees on bills")


def test_the_catalogue_in_force_and_the_api_are_shown(console):
    console.get_by_role("link", name="Catalogue").click()
    expect(console.get_by_role("row", name="unprotected 201-300")).to_contain_text("33.10")
    console.get_by_role("link", name="API").click()
    expect(console.get_by_role("heading", name="POST /v1/readings")).to_be_visible()


def test_revoking_a_key_ends_its_session(console, served, request):
    run_nirkh("keys", "revoke", request.node.name[5:45], *served[1], env={})
    console.reload()
    expect(console.get_by_role("heading", name="Sign in")).to_be_visible()
