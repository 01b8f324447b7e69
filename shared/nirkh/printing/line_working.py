"""A bill's working in words, the same wherever it is shown."""

from nirkh.model.bills import Bill, Line
from nirkh.model.money import plain


def arithmetic(line: Line) -> str:
    """Empty for a lump sum, whose description carries its working."""
    if line.unit == "Rs":
        return f"{plain(line.rate * 100)}% of Rs {line.quantity:,.2f}"
    if line.unit == "bill":
        return ""
    return f"{plain(round(line.quantity, 4)):,} {line.unit} × Rs {line.rate:,}"


def numbered_sources(bill: Bill) -> dict[tuple[str, str | None], int]:
    cited = dict.fromkeys((line.source, line.confidence) for line in bill.lines)
    return {source: number for number, source in enumerate(cited, 1)}


def quantities(bill: Bill) -> list[tuple[str, str]]:
    named = {
        "Units": bill.kwh,
        "Peak": bill.peak_kwh,
        "Off-peak": bill.off_peak_kwh,
        "Exported, peak": bill.export_peak_kwh or None,
        "Exported, off-peak" if bill.peak_kwh is not None else "Exported": bill.export_off_peak_kwh or None,
        "Estimated": bill.estimated_kwh,
        "MDI (kW)": bill.max_demand_kw,
        "Power factor": bill.power_factor,
    }
    return [(name, f"{value:,}") for name, value in named.items() if value is not None]
