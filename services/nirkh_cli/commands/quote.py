"""`nirkh quote`: one bill, from a JSON request or from plain options."""

import json
import sys
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from nirkh.days import add_months, cycle_end_of, previous_cycle_day
from nirkh.errors import Refusal
from nirkh_cli import options

app = typer.Typer()
_LARGEST_REQUEST = 2**20
_bill = partial(typer.Option, rich_help_panel="Or describe the bill")
_more = partial(typer.Option, rich_help_panel="Time of use, demand and solar")


@app.command()
def quote(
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
    from pydantic import ValidationError

    from nirkh.billing import quote as rules
    from nirkh.catalogue import loader
    from nirkh.errors import explain

    needed = {"--disco": disco, "--tariff": tariff, "--load": load, "--month": month}
    if file is not None:
        if any(needed.values()) or units is not None:
            raise Refusal("Give a request file or options that describe the bill, not both")
        fields = _read_request(file)
    elif not (disco and tariff and load and month):
        missing = ", ".join(name for name, value in needed.items() if not value)
        raise Refusal(
            f"Give {missing}, as in: nirkh quote --disco LESCO --tariff A-1a --load 2 --units 250 --month 2026-09"
        )
    else:
        end = cycle_end_of(month, reading_day)
        terms = {"disco": disco, "tariff": tariff, "sanctioned_load_kw": load, "phase": phase or _usual_phase(load)}
        fields = {
            "account": terms | {"meter_rent": meter_rent, "tax_filer": not non_filer, "export_scheme": export_scheme},
            "bill_month": month,
            "period_start": previous_cycle_day(end, reading_day),
            "period_end": end,
            "kwh": units,
            "peak_kwh": peak_units,
            "off_peak_kwh": off_peak_units,
            "export_peak_kwh": export_peak_units,
            "export_off_peak_kwh": export_units,
            "max_demand_kw": demand,
            "power_factor": power_factor,
            "history": _history(earlier, month),
            "arrears": arrears,
        }
    try:
        request = rules.QuoteRequest.model_validate(fields)
    except ValidationError as error:
        raise Refusal(f"{file}: {explain(error)}" if file else explain(error)) from None
    bill = rules.quote(request, loader.load(catalogue or ()))
    if format == "json":
        print(bill.to_json().decode())
    else:
        from nirkh_cli.bill_text import print_bill

        print_bill(bill)


def _read_request(file: Path) -> Any:
    with sys.stdin.buffer if str(file) == "-" else file.open("rb") as stream:
        content = stream.read(_LARGEST_REQUEST + 1)
    if len(content) > _LARGEST_REQUEST:
        raise Refusal(f"{file}: a request cannot be over 1 MiB")
    try:
        return json.loads(content, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise Refusal(f"{file}:{error.lineno}: not JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise Refusal(f"{file}: not a JSON request in UTF-8 or UTF-16") from None


def _usual_phase(load: str) -> int:
    return 3 if load.replace(".", "", 1).isdecimal() and Decimal(load) > 4 else 1


def _history(earlier: str | None, month: str) -> list[dict[str, str]]:
    units = earlier.split(",") if earlier else []
    return [{"month": add_months(month, index - len(units)), "kwh": kwh.strip()} for index, kwh in enumerate(units)]
