"""`nirkh regulator cost-of-service`."""

from pathlib import Path
from typing import Annotated

import typer

from nirkh_cli.regulator.printing import Format, TableName, print_working

app = typer.Typer()


@app.command("cost-of-service")
def cost_of_service(
    study: Annotated[Path, typer.Argument(help="YAML: the revenue requirement, losses and distribution rates.")],
    classes: Annotated[Path, typer.Argument(help="CSV or YAML: each class's voltage, sales, demand and revenue.")],
    format: Format = "table",
    table: TableName = None,
) -> None:
    """Allocate a revenue requirement to classes, and set each one's cost against its revenue."""
    from nirkh.regulator import cost_of_service as costs
    from nirkh_cli.regulator.inputs import read_document, read_rows

    working = costs.cost_of_service(read_document(study, costs.Study), read_rows(classes, costs.CustomerClass))
    print_working(working, format, table)
