"""The commands that set a supplier's price: the supplier of last resort's four, and Bahria Town's."""

from pathlib import Path
from typing import Annotated

import typer

from nirkh_cli.regulator.printing import Format, TableName, print_working

app = typer.Typer()
File = Annotated[Path, typer.Argument(help="The inputs, in YAML.")]


@app.command()
def revenue_requirement(file: File, format: Format = "table", table: TableName = None) -> None:
    """A supplier of last resort's power purchase price and revenue requirement."""
    from nirkh.regulator import requirement
    from nirkh_cli.regulator.inputs import read_document

    print_working(requirement.revenue_requirement(read_document(file, requirement.SupplyCosts)), format, table)


@app.command()
def transfer_price(file: File, format: Format = "table", table: TableName = None) -> None:
    """Share a month's pooled generation cost among the suppliers of last resort."""
    from nirkh.regulator import transfer
    from nirkh_cli.regulator.inputs import read_document

    print_working(transfer.transfer_price(read_document(file, transfer.Pool)), format, table)


@app.command()
def asset_base(file: File, format: Format = "table", table: TableName = None) -> None:
    """A supplier's average regulatory asset base."""
    from nirkh.regulator import assets
    from nirkh_cli.regulator.inputs import read_document

    print_working(assets.asset_base(read_document(file, assets.Assets)), format, table)


@app.command("indexation")
def index_costs(file: File, format: Format = "table", table: TableName = None) -> None:
    """Carry a supplier's return, O&M, salaries, depreciation and other income into a new year."""
    from nirkh.regulator import indexation
    from nirkh_cli.regulator.inputs import read_document

    print_working(indexation.indexation(read_document(file, indexation.Allowances)), format, table)


@app.command()
def bahria_tariff(file: File, format: Format = "table", table: TableName = None) -> None:
    """Bahria Town's consumer-end tariff, from what it pays for power."""
    from nirkh.regulator import bahria
    from nirkh_cli.regulator.inputs import read_document

    print_working(bahria.consumer_end_tariff(read_document(file, bahria.BahriaCosts)), format, table)
