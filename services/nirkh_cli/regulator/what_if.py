"""`nirkh regulator what-if`."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from nirkh.regulator.working import Working
from nirkh_cli import options
from nirkh_cli.regulator import printing

app = typer.Typer()


@app.command()
def what_if(
    *,
    catalogue: Annotated[
        list[Path], typer.Option(metavar="DIR", help="The proposal, after any notifications of your own. Repeatable.")
    ],
    on: Annotated[
        date | None, typer.Option(parser=options.day, metavar="DATE", help="Price all usage at this day's rates.")
    ] = None,
    first: Annotated[str | None, typer.Option("--from", parser=options.month, metavar="YYYY-MM")] = None,
    last: Annotated[str | None, typer.Option("--to", parser=options.month, metavar="YYYY-MM")] = None,
    chart: Annotated[Path | None, typer.Option(metavar="FILE.svg", help="Also draw the result.")] = None,
    data: options.Data = None,
    format: printing.Format = "table",
    table: printing.TableName = None,
) -> None:
    """Price the stored accounts' usage under a proposed catalogue. Nothing is changed."""
    from nirkh.catalogue.loader import load
    from nirkh_app import tariff_studies, wiring
    from nirkh_cli.terminal import Status

    proposal = load(catalogue)
    with wiring.opened(data) as system, Status() as status:
        working = tariff_studies.what_if(system, proposal, on=on, first_month=first, last_month=last, status=status)
    if chart:
        chart.write_text(_drawn(working), encoding="utf-8")
    printing.print_working(working, format, table)


def _drawn(working: Working) -> str:
    from nirkh_cli.regulator.chart import Bar, bar_charts

    changes = {str(row["category"]): Decimal(str(row["change_rs"])) for row in working.tables["revenue"]}
    counts = {str(row["pays"]): Decimal(str(row["accounts"])) for row in working.tables["accounts"]}
    revenue = [Bar(name, rs, f"Rs {rs:+,.0f}", rs) for name, rs in changes.items()]
    middle = len(counts) // 2
    accounts = [Bar(band, n, f"{n:,}", Decimal(index - middle)) for index, (band, n) in enumerate(counts.items())]
    losing = Decimal(str(working.results["homes_losing_protection"]))
    gaining = Decimal(str(working.results["homes_gaining_protection"]))
    homes = [Bar("lose it", losing, f"{losing:,}", Decimal(1)), Bar("gain it", gaining, f"{gaining:,}", Decimal(-1))]
    return bar_charts(
        {
            "Change in revenue, by present category": revenue,
            "Accounts, by what they would pay": accounts,
            "Homes that cross the protected limit": homes,
        }
    )
