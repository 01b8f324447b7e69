"""A bill for the terminal: each line with its arithmetic and its source."""

import sys

from rich import box
from rich.console import Console
from rich.table import Column, Table

from nirkh.model.bills import Bill
from nirkh.model.days import DAY
from nirkh.printing.line_working import arithmetic, numbered_sources, quantities


def print_bill(bill: Bill, output: Console | None = None) -> None:
    """A console of the caller's own must have markup off, as a bill holds users' text."""
    output = output or Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 120)
    revision = f", revision {bill.revision}: {bill.reason}" if bill.reason else ""
    status = f" ({bill.status})" if bill.status else ""
    kind = f"supplementary bill {bill.supplement}" if bill.supplement else "bill"
    output.print(f"{bill.disco} {kind} for {bill.bill_month}, account {bill.account}{revision}", style="bold")
    if bill.supplement:
        output.print(f"Tariff {bill.tariff}{status}, last supplied on {bill.period_end - DAY}\n")
    else:
        output.print(f"Tariff {bill.tariff}{status}, {bill.period_start} to {bill.period_end - DAY}")
        output.print(", ".join(f"{name} {value}" for name, value in quantities(bill)) + "\n")
    sources = numbered_sources(bill)
    words = [Column(header, overflow="fold") for header in ("Line", "Working")]
    figures = [Column(header, overflow="fold", justify="right", no_wrap=True) for header in ("Rs", "Source")]
    lines = Table(*words, *figures, box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for line in bill.lines:
        lines.add_row(
            line.description, arithmetic(line), f"{line.amount:,.2f}", f"[{sources[line.source, line.confidence]}]"
        )
    lines.add_section()
    lines.add_row("Current bill", "", f"{bill.current:,.2f}")
    lines.add_row("Arrears" if bill.arrears >= 0 else "Credit", "", f"{bill.arrears:,.2f}")
    lines.add_row(f"Payable by {bill.due_date}", "", f"{bill.payable:,.2f}", style="bold")
    for step in bill.late_steps:
        lines.add_row(f"Payable from {step.start}", f"late surcharge {step.surcharge:,}", f"{step.payable:,.2f}")
    output.print(lines)
    output.print()
    for (source, confidence), number in sources.items():
        output.print(f"[{number}] {source}" + (f" ({confidence})" if confidence else ""), style="dim")
    for warning in bill.warnings:
        output.print(f"Note: {warning}", style="yellow")
