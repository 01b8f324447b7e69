"""`nirkh regulator subsidy|uniform-tariff|revenue`: the commands that work from each company's determined rates."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_cli import options
from nirkh_cli.regulator.printing import Format, TableName, print_working

if TYPE_CHECKING:
    from nirkh.catalogue.determined_rates import DeterminedRates

app = typer.Typer()
Rates = Annotated[Path | None, typer.Option(metavar="FILE", help="Determined rates, laid over those of 2019.")]
SalesFile = Annotated[Path, typer.Argument(help="A year's sales by company and rate, in CSV or YAML.")]
On = Annotated[date, typer.Option(parser=options.day, metavar="DATE", help="Use the rates in force on this day.")]


@app.command()
def subsidy(
    disco: Annotated[str, typer.Option(help="The company.")],
    month: Annotated[str, typer.Option(parser=options.month, metavar="YYYY-MM", help="The bill month.")],
    data: options.Data = None,
    rates: Rates = None,
    format: Format = "table",
    table: TableName = None,
) -> None:
    """What the government owes a company on a month's issued bills, and when."""
    from nirkh_app import tariff_studies, wiring

    company = _company(disco)
    determined = _determined(rates)
    with wiring.opened(data) as system:
        working = tariff_studies.subsidy(system, company, month, determined)
    print_working(working, format, table)


@app.command()
def uniform_tariff(
    file: SalesFile,
    on: On,
    rates: Rates = None,
    sales_from_revenue: Annotated[
        bool, typer.Option("--sales-from-revenue", help="Take sales as variable revenue over the base rate.")
    ] = False,
    format: Format = "table",
    table: TableName = None,
) -> None:
    """One rate for all companies in each slab and period: the mean of their own, weighted by sales."""
    from nirkh.regulator import uniform
    from nirkh_cli.regulator.inputs import read_rows

    sales = read_rows(file, uniform.Sales)
    working = uniform.uniform_tariff(sales, rates=_determined(rates), day=on, from_revenue=sales_from_revenue)
    print_working(working, format, table)


@app.command()
def revenue(
    file: SalesFile,
    on: On,
    disco: Annotated[str | None, typer.Option(help="Only this company.")] = None,
    rates: Rates = None,
    format: Format = "table",
    table: TableName = None,
) -> None:
    """Each company's estimated revenue from its sales at its determined rates."""
    from nirkh.regulator import uniform
    from nirkh_cli.regulator.inputs import read_rows

    company = None if disco is None else _company(disco)
    sales = [row for row in read_rows(file, uniform.Sales) if company in (None, row.disco)]
    if not sales:
        raise Refusal(f"{file} has no sales for {company}")
    print_working(uniform.estimated_revenue(sales, rates=_determined(rates), day=on), format, table)


def _company(name: str) -> str:
    from pydantic import TypeAdapter, ValidationError

    from nirkh.model.accounts import Company

    try:
        return TypeAdapter[str](Company).validate_python(name)
    except ValidationError:
        raise typer.BadParameter("it is not a company's name", param_hint="--disco") from None


def _determined(path: Path | None) -> "DeterminedRates":
    from nirkh.catalogue import figures_2019
    from nirkh.catalogue.determined_rates import DeterminedRate, DeterminedRates
    from nirkh_cli.regulator.inputs import read_rows

    return DeterminedRates(figures_2019.determined_rates(), read_rows(path, DeterminedRate) if path else ())
