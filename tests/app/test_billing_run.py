"""Billing files from Python: values come back, and nothing is printed."""

from nirkh.ingest import Layout
from nirkh_app import books, problems
from nirkh_app.billing_run import bill_files
from tests.office import account, day

READINGS = """account,read_at,register_kwh
0100,2019-03-01,0
0100,2019-04-01,100
0100,2019-04-31,150
0100,2019-05-01,200
"""


def test_a_run_returns_its_counts_and_tells_its_progress_without_printing(office, tmp_path, capfd):
    office.send(account("2019-03-01"))
    (tmp_path / "r.csv").write_text(READINGS)
    told = []
    files = [("readings", tmp_path / "r.csv")]

    run = bill_files(office.system, files, Layout(), day("2019-04-10"), status=lambda text, _=None: told.append(text))

    assert (run.issued, run.corrected, run.left_for_later) == (1, 0, 1)
    assert [bill.kwh for bill in books.bills_after(office.system, run.positions_before, limit=10)] == [100]
    (bad,) = problems.page(office.system, limit=10, since_ms=run.started_ms).set_aside
    assert bad.origin.endswith("r.csv:4")
    assert told[0] == "Reading r.csv: 0 messages"
    assert any(text.startswith("Billing up to 2019-04-10") for text in told)
    assert capfd.readouterr() == ("", "")
