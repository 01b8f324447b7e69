"""`nirkh quote`: one bill, from a JSON request or from plain options."""

from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options

app = typer.Typer()
_bill = partial(typer.Option, rich_help_panel="Or describe the bill")
_more = partial(typer.Option, rich_help_panel="Time of use, demand and solar")


@app.command()
def quote(
    context: typer.Context,
    file: Annotated[Path | None, typer.Argument(metavar="[FILE|-]", help="A JSON request; - reads stdin.")] = None,
    format: options.TableOrJson = "table",
    catalogue: options.Extra = None,
    disco: Annotated[str | None, _bill("--disco", "--company", help="Such as LESCO or KE.")] = None,
    tariff: Annotated[str | None, _bill(help="As printed, such as A-1a(01).")] = None,
    load: Annotated[str | None, _bill(metavar="KW", help="Sanctioned load.")] = None,
    month: Annotated[str | None, _bill(parser=options.month, metavar="YYYY-MM", help="The bill month.")] = None,
    units: Annotated[int | None, _bill(help="Units used.")] = None,
    earlier: Annotated[
        str | None, _bill(metavar="N,N,...", help="Units of the months just before, oldest first.")
    ] = None,
    reading_day: Annotated[int, _bill(min=1, max=31, help="Day of the reading; 1 gives the calendar month.")] = 1,
    phase: Annotated[int | None, _bill(help="1 or 3. Without it: 3 above 4 kW, as the gazette has it.")] = None,
    arrears: Annotated[str, _bill(metavar="RS")] = "0",
    meter_rent: Annotated[str | None, _bill(metavar="RS")] = None,
    non_filer: Annotated[bool, _bill("--non-filer", help="Not on the active taxpayer list.")] = False,
    peak_units: Annotated[int | None, _more()] = None,
    off_peak_units: Annotated[int | None, _more()] = None,
    demand: Annotated[str | None, _more(metavar="KW", help="Maximum demand (MDI).")] = None,
    power_factor: Annotated[str | None, _more(metavar="0.NN")] = None,
    export_scheme: Annotated[Literal["net_metering", "net_billing"] | None, _more()] = None,
    export_peak_units: Annotated[int, _more()] = 0,
    export_units: Annotated[int, _more(help="Exported off-peak, or in all without time of use.")] = 0,
) -> None:
    """Work out one bill, line by line. Nothing is stored."""
    from nirkh_app.quotes import quote_from_file, quote_from_options

    described = {name: value for name, value in context.params.items() if name not in ("file", "format", "catalogue")}
    defaults = {parameter.name: parameter.default for parameter in context.command.params}
    if file is None:
        bill = quote_from_options(described, catalogue or ())
    elif any(value != defaults[name] for name, value in described.items()):
        raise Refusal("Give a request file or options that describe the bill, not both")
    else:
        bill = quote_from_file(file, catalogue or ())
    if format == "json":
        print(bill.to_json().decode())
    else:
        from nirkh.printing.bill_text import print_bill
        from nirkh_cli.terminal import output

        print_bill(bill, output)
