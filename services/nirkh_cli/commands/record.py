"""`nirkh record ...`: an operator's acts on an account, each with who and why."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from nirkh_cli import options

app = typer.Typer(
    name="record", help="Record a delivery, an extension, a bounced payment, a payout or a withdrawn reading."
)
By = Annotated[str, typer.Option(help="Who is doing this.")]
Why = Annotated[str, typer.Option(help="The reason, for the record.")]
Id = Annotated[str | None, typer.Option("--id", help="Your reference. The same one again does nothing.")]
BillMonth = Annotated[str, typer.Option(parser=options.month, metavar="YYYY-MM", help="The bill's month.")]
Day = Annotated[date, typer.Option(parser=options.day, metavar="DATE")]
_Payment = Annotated[str, typer.Option(metavar="ID", help="The payment's id.")]
_Rupees = Annotated[str, typer.Option(metavar="RS")]


@app.command()
def delivery(
    account: str, month: BillMonth, on: Day, by: By, why: Why, id: Id = None, data: options.Data = None
) -> None:
    """The bill reached its consumer on this day. A late delivery puts off the late surcharge."""
    _submit("record_delivery", account, by, why, id, data, bill_month=month, delivered_on=on)


@app.command()
def extension(
    account: str, month: BillMonth, to: Day, by: By, why: Why, id: Id = None, data: options.Data = None
) -> None:
    """Extend a bill's due date."""
    _submit("extend_due_date", account, by, why, id, data, bill_month=month, due_date=to)


@app.command()
def bounce(account: str, payment: _Payment, by: By, why: Why, id: Id = None, data: options.Data = None) -> None:
    """Reverse a payment that bounced."""
    _submit("reverse_payment", account, by, why, id, data, payment_id=payment)


@app.command()
def payout(account: str, amount: _Rupees, by: By, why: Why, id: Id = None, data: options.Data = None) -> None:
    """Pay some or all of an account's credit back."""
    _submit("pay_out_credit", account, by, why, id, data, amount=amount)


@app.command()
def withdrawal(
    account: str,
    at: Annotated[str, typer.Option(metavar="TIME", help="The reading's time, or the interval's start.")],
    by: By,
    why: Why,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="Withdraw all from --at up to this time.")] = None,
    meter: Annotated[str | None, typer.Option(metavar="NUMBER", help="Only this meter's register readings.")] = None,
    id: Id = None,
    data: options.Data = None,
) -> None:
    """Withdraw stray readings, and work the bills out again without them."""
    _submit("withdraw_reading", account, by, why, id, data, at=at, until=until, meter=meter)


def _submit(kind: str, account: str, by: str, why: str, id: str | None, data: Path | None, **fields: object) -> None:
    from nirkh_app import books, operator_acts
    from nirkh_app.wiring import opened
    from nirkh_cli.outcome import finish

    act = operator_acts.read_act({"type": kind, "account": account, "by": by, "why": why, **fields}, id)
    with opened(data) as system:
        started_ms = operator_acts.record(system, act)
        if exit_status := finish(system, started_ms, data):
            raise typer.Exit(exit_status)
        balance = books.balance(system, act.account)
    print("Recorded." if balance is None else f"Recorded. The balance is Rs {balance:,.2f}.")
