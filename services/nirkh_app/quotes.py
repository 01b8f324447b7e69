"""Make a quote request from a JSON file or from plain options, and word its errors to match."""

import json
import re
import sys
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from nirkh.billing.quote import QuoteRequest, quote
from nirkh.catalogue.loader import load
from nirkh.model.bills import Bill
from nirkh.model.days import add_months, cycle_end_of, previous_cycle_day
from nirkh.model.errors import Refusal, explain

_LARGEST_REQUEST = 2**20
_EXAMPLE = "nirkh quote --disco LESCO --tariff A-1a --load 2 --units 250 --month 2026-09"
# The option behind each field of a request, and of its account.
_REQUEST = {
    "bill_month": "month",
    "kwh": "units",
    "peak_kwh": "peak_units",
    "off_peak_kwh": "off_peak_units",
    "export_peak_kwh": "export_peak_units",
    "export_off_peak_kwh": "export_units",
    "max_demand_kw": "demand",
    "power_factor": "power_factor",
    "arrears": "arrears",
}
_ACCOUNT = {"sanctioned_load_kw": "load"} | {n: n for n in ("disco", "tariff", "phase", "meter_rent", "export_scheme")}
_OPTION_OF = _REQUEST | {f"account.{field}": option for field, option in _ACCOUNT.items()}
_FIELD = re.compile(rf"history\.[0-9]+\.kwh|\b({'|'.join(map(re.escape, _OPTION_OF))})\b")


def quote_from_file(file: Path, catalogue: Sequence[Path]) -> Bill:
    with sys.stdin.buffer if str(file) == "-" else file.open("rb") as stream:
        content = stream.read(_LARGEST_REQUEST + 1)
    if len(content) > _LARGEST_REQUEST:
        raise Refusal(f"{file}: a request cannot be over 1 MiB")
    try:
        request = QuoteRequest.model_validate(json.loads(content, parse_float=str))
    except ValidationError as error:
        raise Refusal(f"{file}: {explain(error)}") from None
    except json.JSONDecodeError as error:
        raise Refusal(f"{file}:{error.lineno}: not JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise Refusal(f"{file}: not a JSON request in UTF-8 or UTF-16") from None
    return quote(request, load(catalogue))


def quote_from_options(given: Mapping[str, Any], catalogue: Sequence[Path]) -> Bill:
    if missing := [f"--{name}" for name in ("disco", "tariff", "load", "month") if not given[name]]:
        raise Refusal(f"Give {', '.join(missing)}, as in: {_EXAMPLE}")
    month = given["month"]
    end = cycle_end_of(month, given["reading_day"])
    earlier = given["earlier"].split(",") if given["earlier"] else []
    account = {field: given[option] for field, option in _ACCOUNT.items()}
    account |= {"phase": given["phase"] or _usual_phase(given["load"]), "tax_filer": not given["non_filer"]}
    history = [{"month": add_months(month, at - len(earlier)), "kwh": kwh.strip()} for at, kwh in enumerate(earlier)]
    fields = {field: given[option] for field, option in _REQUEST.items()} | {"account": account, "history": history}
    fields |= {"period_start": previous_cycle_day(end, given["reading_day"]), "period_end": end}
    loaded = load(catalogue)
    try:
        return quote(QuoteRequest.model_validate(fields), loaded)
    except (ValidationError, Refusal) as error:
        cause = explain(error) if isinstance(error, ValidationError) else str(error)
        raise Refusal(_FIELD.sub(_option_for, cause)) from None


def _option_for(field: re.Match[str]) -> str:
    return "--" + _OPTION_OF.get(field[0], "earlier").replace("_", "-")


def _usual_phase(load_kw: str) -> int:
    return 3 if load_kw.replace(".", "", 1).isdecimal() and Decimal(load_kw) > 4 else 1
