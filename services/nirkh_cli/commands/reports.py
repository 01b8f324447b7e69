"""`nirkh bills` and `nirkh statement`."""

import sys
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Annotated

import typer

from nirkh_cli import options

if TYPE_CHECKING:
    from nirkh.model.bills import Bill

app = typer.Typer()
_CSV_COLUMNS = (
    "id account bill_month revision period_start period_end disco tariff kwh peak_kwh off_peak_kwh max_demand_kw "
    "power_factor current arrears payable issue_date due_date cancelled"
)
_ROWS_A_TABLE = 1000


@app.command()
def bills(
    data: options.Data = None,
    account: Annotated[str | None, typer.Option(metavar="ID", help="Only this account.")] = None,
    month: Annotated[str | None, typer.Option(parser=options.month, metavar="YYYY-MM", help="Only this month.")] = None,
    all_revisions: Annotated[bool, typer.Option("--all-revisions", help="Earlier and cancelled ones too.")] = False,
    lines: Annotated[bool, typer.Option("--lines", help="Print each bill whole, not as one row.")] = False,
    format: options.Rows = "table",
) -> None:
    """List the latest revision of each bill, oldest first."""
    from nirkh.model.bills import Bill
    from nirkh.printing.bill_text import print_bill
    from nirkh_app import books
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import output, write_csv

    with (
        opened(data) as system,
        books.bill_documents(system, account=account, month=month, all_revisions=all_revisions) as documents,
    ):
        found = map(Bill.model_validate_json, documents)
        if format == "jsonl":
            sys.stdout.writelines(f"{document}\n" for document in documents)
        elif format == "csv":
            columns = _CSV_COLUMNS.split()
            rows = ([*(getattr(bill, name) for name in columns), " ".join(bill.warnings)] for bill in found)
            write_csv([*columns, "warnings"], rows)
        elif lines:
            for bill in found:
                print_bill(bill, output)
                output.print()
        else:
            _print_rows(found)


def _print_rows(found: "Iterator[Bill]") -> None:
    from nirkh_cli.terminal import errors, output, table, units_of

    page = list(islice(found, _ROWS_A_TABLE))
    if not page:
        errors.print("No bills.")
    while page:
        rows = table(">Account", ">Month", ">Rev", ">Tariff", ">Units", ">Current", ">Payable", ">Due")
        for bill in page:
            units = f"supplement {bill.supplement}" if bill.supplement else units_of(bill)
            owed = f"{bill.current:,.2f}", f"{bill.payable:,}", str(bill.due_date)
            rows.add_row(bill.account, bill.bill_month, str(bill.revision), bill.tariff, units, *owed)
        output.print(rows)
        page = list(islice(found, _ROWS_A_TABLE))


@app.command()
def statement(
    account: str,
    data: options.Data = None,
    format: options.TableOrJson = "table",
    unpaid: Annotated[bool, typer.Option("--unpaid", help="Add what is unpaid of each bill to the JSON.")] = False,
) -> None:
    """Show an account's ledger entries, its balance and what is unpaid of each bill. Amounts owed are positive."""
    from nirkh_app import books
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import output, table

    with opened(data) as system:
        found = books.statement(system, account, with_unpaid=unpaid or format != "json")
    if format == "json":
        print(found.to_json().decode())
        return
    rows = table(">Date", "Kind", "Reference", ">Rs", ">Balance", "Why", title=f"Account {account}")
    for entry, balance in found.running():
        why = ": ".join(filter(None, (entry.by, entry.why)))
        rows.add_row(str(entry.date), entry.kind, entry.reference, f"{entry.amount:,}", f"{balance:,}", why)
    output.print(rows)
    if found.unpaid:
        rows = table("Kind", "Reference", ">Last day to pay", ">Rs", title="Unpaid")
        for item in found.unpaid:
            rows.add_row(item.kind, item.reference, str(item.last_day_to_pay or ""), f"{item.amount:,.2f}")
        output.print(rows)
    output.print(f"Balance: Rs {found.balance:,}", style="bold")
