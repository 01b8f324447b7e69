"""`nirkh regulator fuel-adjustment|quarterly-adjustment`."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options
from nirkh_cli.regulator.printing import Format, TableName, print_working

app = typer.Typer()
_PANEL = "Notification"
Notify = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write a YAML file for `nirkh tariffs publish`.", rich_help_panel=_PANEL),
]
Everywhere = Annotated[
    bool, typer.Option("--all-companies/--one-company", help="Whose consumers pay it.", rich_help_panel=_PANEL)
]
Exempt = Annotated[
    list[str] | None,
    typer.Option(
        metavar="TAG",
        help="Who does not pay, or `none`. Repeatable. Without it: as in the entry revised, or lifeline.",
        rich_help_panel=_PANEL,
    ),
]
Source = Annotated[str | None, typer.Option(help="The decision, as bills will cite it.", rich_help_panel=_PANEL)]
Confidence = Annotated[
    Literal["gazette", "bill", "ours", "secondary", "approximate"],
    typer.Option(help="Any but `ours` needs --source.", rich_help_panel=_PANEL),
]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace the file.", rich_help_panel=_PANEL)]


@app.command()
def fuel_adjustment(
    disco: Annotated[str, typer.Option(help="The company.")],
    month: Annotated[str, typer.Option(parser=options.month, metavar="YYYY-MM", help="When the fuel was burnt.")],
    actual: Annotated[str, typer.Option(metavar="RATE", help="The actual fuel cost, in Rs/kWh.")],
    reference: Annotated[
        str | None, typer.Option(metavar="RATE", help="The reference fuel cost. Those of the 2019 schedule are held.")
    ] = None,
    notify: Notify = None,
    bill_month: Annotated[
        str | None,
        typer.Option(parser=options.month, metavar="YYYY-MM", help="The bills that carry it.", rich_help_panel=_PANEL),
    ] = None,
    everywhere: Everywhere = True,
    exempt: Exempt = None,
    source: Source = None,
    confidence: Confidence = "ours",
    overwrite: Overwrite = False,
    catalogue: options.Extra = None,
    format: Format = "table",
    table: TableName = None,
) -> None:
    """A month's fuel charges adjustment: the actual fuel cost less the reference."""
    from nirkh.regulator import adjustments
    from nirkh_app import reference_prices
    from nirkh_app.notifications import Notification

    if (notify is None) != (bill_month is None):
        raise Refusal("A notification needs both --notify and --bill-month")
    given = {"disco": disco, "month": month, "actual": actual, "reference": reference}
    cost = reference_prices.for_fuel(adjustments.FuelCost.model_validate(given))
    working = adjustments.fuel_adjustment(cost)
    if notify and bill_month:
        company = None if everywhere else cost.disco
        notification = Notification(notify, company, exempt, source, confidence, overwrite, catalogue or ())
        fields = {"consumption_month": month, "bill_month": bill_month, "rate": str(working.results["rs_per_kwh"])}
        method = f"taking the reference fuel cost, {cost.reference}, from the actual, {cost.actual}"
        working = replace(working, notes=notification.write("fuel_adjustments", f"fca-{month}", fields, method=method))
    print_working(working, format, table)


@app.command()
def quarterly_adjustment(
    file: Annotated[Path, typer.Argument(help="The quarter's purchases, in YAML.")],
    method: Annotated[Literal["2019", "2024"], typer.Option(help="The S.R.O.s' method, or the draft guidelines'.")],
    notify: Notify = None,
    start: Annotated[
        date | None,
        typer.Option("--from", parser=options.day, metavar="DATE", help="Its first day.", rich_help_panel=_PANEL),
    ] = None,
    until: Annotated[
        date | None,
        typer.Option(parser=options.day, metavar="DATE", help="The day after its last.", rich_help_panel=_PANEL),
    ] = None,
    everywhere: Everywhere = False,
    exempt: Exempt = None,
    source: Source = None,
    confidence: Confidence = "ours",
    overwrite: Overwrite = False,
    catalogue: options.Extra = None,
    format: Format = "table",
    table: TableName = None,
) -> None:
    """A quarter's adjustment for capacity, variable O&M and transmission costs, and for fuel burnt on lost units."""
    from nirkh.model.days import month_of
    from nirkh.regulator import adjustments
    from nirkh_app import reference_prices
    from nirkh_app.notifications import Notification
    from nirkh_cli.regulator.inputs import read_document

    if any((notify, start, until)) and not all((notify, start, until)):
        raise Refusal("A notification needs all of --notify, --from and --until")
    quarter = reference_prices.for_quarter(read_document(file, adjustments.Quarter))
    calculate = adjustments.quarterly_adjustment_2019 if method == "2019" else adjustments.quarterly_adjustment_2024
    working = calculate(quarter)
    if notify and start and until:
        company = None if everywhere else quarter.disco
        notification = Notification(notify, company, exempt, source, confidence, overwrite, catalogue or ())
        fields = {"from": str(start), "until": str(until), "rate": str(working.results["rs_per_kwh"])}
        how = f"the {method} method for {quarter.span}"
        notes = notification.write("quarterly_adjustments", f"qta-{month_of(start)}", fields, method=how)
        working = replace(working, notes=[*working.notes, *notes])
    print_working(working, format, table)
