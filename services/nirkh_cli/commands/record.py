"""`nirkh record ...`: an operator's acts on an account, each with who and why."""

from datetime import date
from pathlib import Path
from typing import Annotated
from uuid import uuid4

import typer

from nirkh_cli import options

app = typer.Typer(help="Record a delivery, an extension, a bounced payment, a payout or a withdrawn reading.")
By = Annotated[str, typer.Option(help="Who is doing this.")]
Why = Annotated[str, typer.Option(help="The reason, for the record.")]
Id = Annotated[str | None, typer.Option("--id", help="Your reference. The same one again does nothing.")]
BillMonth = Annotated[str, typer.Option(parser=options.month, metavar="YYYY-MM", help="The bill's month.")]
Day = Annotated[date, typer.Option(parser=options.day, metavar="DATE")]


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
def bounce(
    account: str,
    payment: Annotated[str, typer.Option(metavar="ID", help="The payment's id.")],
    by: By,
    why: Why,
    id: Id = None,
    data: options.Data = None,
) -> None:
    """Reverse a payment that bounced."""
    _submit("reverse_payment", account, by, why, id, data, payment_id=payment)


@app.command()
def payout(
    account: str,
    amount: Annotated[str, typer.Option(metavar="RS")],
    by: By,
    why: Why,
    id: Id = None,
    data: options.Data = None,
) -> None:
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
    from pydantic import ValidationError

    from nirkh.model.errors import Refusal, explain
    from nirkh.model.inputs import input_reader
    from nirkh.runtime import intake
    from nirkh.runtime.store.database import now_ms, reading
    from nirkh_app.wiring import opened
    from nirkh_cli.outcome import finish
    from nirkh_surcharge.queries import find_state, ledger_state

    common = {"type": kind, "account": account, "command_id": id or uuid4().hex, "by": by, "why": why}
    try:
        command = input_reader().validate_python(common | fields)
    except ValidationError as error:
        raise Refusal(explain(error, skip=1)) from None
    with opened(data) as system:
        # A stray payment or reading may be all that there is of a mistyped account.
        if kind not in ("reverse_payment", "withdraw_reading"):
            with reading(system.engine) as connection:
                ledger_state(connection, command.account)
        started_ms = now_ms()
        system.submit([command])
        if kind == "withdraw_reading":
            with system.engine.begin() as connection:
                intake.tick_again(connection)
        if status := finish(system, started_ms, data):
            raise typer.Exit(status)
        with reading(system.engine) as connection:
            state = find_state(connection, command.account)
        print(f"Recorded. The balance is Rs {state.balance:,.2f}." if state else "Recorded.")
