"""Turn the `given` of a YAML case into a request. docs/catalogue.md describes the keys."""

from typing import Any

from nirkh.billing.quote import QuotedTerms, QuoteRequest
from nirkh.model.days import add_months

USUAL = {"disco": "LESCO", "tariff": "A-1(a)", "phase": 1, "sanctioned_load_kw": 2}


def request_from(given: dict[str, Any]) -> QuoteRequest:
    month = given["bill_month"]
    fields = USUAL | {"period_start": f"{month}-01", "period_end": f"{add_months(month, 1)}-01"} | given
    earlier = fields.pop("earlier", [])
    just_before = [{"month": add_months(month, at - len(earlier)), "kwh": kwh} for at, kwh in enumerate(earlier)]
    fields["history"] = [*fields.get("history", []), *just_before]
    account = {name: fields.pop(name) for name in QuotedTerms.model_fields if name in fields}
    return QuoteRequest.model_validate(fields | {"account": account})
