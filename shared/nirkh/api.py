"""`nirkh.quote` and `nirkh.load_catalogue`: the billing rules, called with plain Python values."""

import json
from collections.abc import Mapping
from decimal import ROUND_HALF_EVEN, Context, localcontext
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from nirkh.billing import quote as quote_rules
from nirkh.catalogue.loader import load
from nirkh.catalogue.lookup import Catalogue
from nirkh.model.bills import Bill
from nirkh.model.errors import Refusal, explain

_USUAL_PRECISION = Context(prec=28, rounding=ROUND_HALF_EVEN)


def quote(request: Mapping[str, Any], catalogue: Catalogue | None = None) -> Bill:
    """Work out one bill, as `nirkh quote` does for the same request. Nothing is stored.

    Without a `catalogue` it uses the shipped one. It raises `Refusal` for a request that cannot be billed.
    """
    if not isinstance(request, Mapping):
        raise Refusal(f"A quote request must be a dict, not {type(request).__name__}")
    if not isinstance(catalogue, Catalogue | None):
        raise Refusal(f"catalogue must come from nirkh.load_catalogue, not be {type(catalogue).__name__}")
    # The caller may have changed the precision of Decimal, which must not change a bill.
    with localcontext(_USUAL_PRECISION):
        return quote_rules.quote(_checked(request), catalogue or _shipped())


def _checked(request: Mapping[str, Any]) -> quote_rules.QuoteRequest:
    """By way of JSON, so that a data frame's numbers and dates count as what they print."""
    try:
        text = json.dumps(request, default=lambda value: dict(value) if isinstance(value, Mapping) else str(value))
        return quote_rules.QuoteRequest.model_validate(json.loads(text, parse_float=str))
    except ValidationError as error:
        raise Refusal(explain(error)) from None
    except (TypeError, ValueError, RecursionError) as error:
        raise Refusal(f"The request cannot be read: {error}") from None


def load_catalogue(*extra: str | PathLike[str]) -> Catalogue:
    """The shipped catalogue, with these YAML files or folders laid over it in order. A fault raises `Refusal`."""
    if not all(isinstance(path, str | PathLike) for path in extra):
        raise Refusal("Give each file or folder as a path of its own: load_catalogue('a.yaml', 'b.yaml')")
    return load([Path(path) for path in extra])


@cache
def _shipped() -> Catalogue:
    return load()
