"""The words by which a catalogue entry names who it is for."""

from nirkh.catalogue.schedule import Tariff
from nirkh.model.accounts import Terms

# An account has at most one tag of each group.
FLAG_GROUPS = (
    ("non_filer",),
    ("duty_exempt",),
    ("unregistered",),
    ("retailer",),
    ("prepaid",),
    ("zero_rated",),
    ("open_access",),
    ("net_metering", "net_billing"),
)


def tariff_tags(code: str, tariff: Tariff) -> list[str]:
    """B-2(b) is also B-2 and B."""
    tags = [code, code.partition("(")[0], code.partition("-")[0], tariff.category, *tariff.tags]
    if tariff.groups:
        tags.append("slabs")
    if tariff.peak is not None:
        tags.append("time_of_use")
    return tags


def account_tags(terms: Terms) -> list[str]:
    flags = {
        "non_filer": not terms.tax_filer,
        "duty_exempt": terms.duty_exempt,
        "unregistered": not terms.gst_registered,
        "retailer": terms.retailer,
        "prepaid": terms.prepaid,
        "zero_rated": terms.zero_rated,
        "open_access": terms.wheeling_rates is not None,
        "net_metering": terms.export_scheme == "net_metering",
        "net_billing": terms.export_scheme == "net_billing",
    }
    return [terms.disco, *(tag for tag, raised in flags.items() if raised)]
