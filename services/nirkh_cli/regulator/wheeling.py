"""`nirkh regulator use-of-system` and `nirkh regulator wheeling`."""

from pathlib import Path
from typing import Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_cli.regulator.printing import Format, TableName, print_working

app = typer.Typer()


@app.command("use-of-system")
def use_of_system(
    orders: Annotated[Path, typer.Argument(help="CSV or YAML: each company's margin, losses and investment factors.")],
    format: Format = "table",
    table: TableName = None,
) -> None:
    """The use-of-system charge of the 2019 Orders, at 132 kV, 11 kV and both."""
    from nirkh.regulator import use_of_system as formula
    from nirkh_cli.regulator.inputs import read_rows

    print_working(formula.use_of_system(read_rows(orders, formula.Order)), format, table)


@app.command()
def wheeling(
    petition: Annotated[Path, typer.Argument(help="YAML: the classes' costs, the losses, and what is charged.")],
    write: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the rates as a catalogue file.")] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace that file.")] = False,
    format: Format = "table",
    table: TableName = None,
) -> None:
    """MDI-based, volumetric and hybrid wheeling charges, with each component's payee."""
    from nirkh.regulator import wheeling as charges
    from nirkh_cli.regulator.inputs import read_document

    if write and write.exists() and not overwrite:
        raise Refusal(f"{write} exists; give --overwrite to replace it")
    given = read_document(petition, charges.Petition)
    entries = charges.catalogue_entries(given) if write else []
    print_working(charges.wheeling(given), format, table)
    if write:
        _write_rates(write, entries)


def _write_rates(path: Path, entries: list[dict[str, object]]) -> None:
    import yaml

    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8") as file:
        yaml.safe_dump({"wheeling_rates": entries}, file, sort_keys=False, allow_unicode=True, width=120)
