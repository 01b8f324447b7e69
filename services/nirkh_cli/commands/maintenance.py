"""`nirkh audit`, `nirkh backup` and `nirkh recover`."""

import json
from contextlib import closing
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options

app = typer.Typer()
_FIGURES = {
    "accounts": "Accounts",
    "accounts_awaiting_correction": "  left out until the next tick",
    "bills": "Bills",
    "bank_receipts": "Banks' receipts",
    "wh_received": "Units received for closed periods",
    "wh_estimated": "  plus estimated",
    "wh_carried": "  less carried to later bills",
    "wh_held": "  less in held periods",
    "wh_billed": "Units billed",
    "paisa_on_bills": "Rupees on bills",
    "paisa_in_ledger": "Rupees charged in the ledger",
    "paisa_debits": "Debits",
    "paisa_credits": "Credits",
}
_SCALES = {"wh": ("kwh", -3), "paisa": ("rupees", -2)}


@app.command()
def audit(data: options.Data = None, format: options.TableOrJson = "table") -> None:
    """Reconcile readings with bills, bills with the ledger, and debits with credits. Exits 1 on any fault."""
    from nirkh_app.wiring import opened
    from nirkh_cli.auditing import audit as reconcile
    from nirkh_cli.terminal import Status, output, table

    with opened(data) as system, Status() as status:
        findings = reconcile(system, status)
    rows, named = table("", ">"), {}
    for name, label in _FIGURES.items():
        unit, _, rest = name.partition("_")
        shown, scale = _SCALES.get(unit, (unit, 0))
        figure = named["_".join(filter(None, (shown, rest)))] = Decimal(findings.sums[name]).scaleb(scale)
        rows.add_row(label, f"{figure:,}")
    count = findings.sums["faults"]
    if format == "json":
        print(json.dumps(named | {"fault_count": count, "faults": findings.faults}, default=str))
    else:
        rows.show_header = False
        output.print(rows, *findings.faults, f"Faults: {count:,}." if count else "It all reconciles.", sep="\n")
    raise typer.Exit(1 if count else 0)


@app.command()
def backup(
    to: Annotated[Path, typer.Argument(metavar="NEW_DIR", help="It becomes a data folder of its own.")],
    data: options.Folder = options.DEFAULT_DATA,
) -> None:
    """Copy an embedded data folder as it is at one moment, even while it is being served."""
    from nirkh.runtime.store.database import DATABASE_FILE
    from nirkh_app.copies import copy_database

    if not (data / DATABASE_FILE).is_file():
        raise Refusal(f"{data} holds no Nirkh data; name the folder with --data")
    if (to / DATABASE_FILE).exists():
        raise Refusal(f"{to} already holds Nirkh data; name a new folder")
    copy_database(data, to)


@app.command(rich_help_panel="Cluster")
def recover() -> None:
    """After Kafka has lost messages: send them again, and restart the lanes. See docs/backup.md first."""
    from nirkh_app.recovery import restart_lanes
    from nirkh_app.wiring import open_cluster

    with closing(open_cluster()) as cluster:
        restart_lanes(cluster)
    print("Start the workers, have outside producers send their latest inputs again, and run `nirkh audit`.")
