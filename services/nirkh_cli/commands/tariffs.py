"""`nirkh tariffs show|check|publish`."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from nirkh.model.errors import Refusal
from nirkh_app.clock import today
from nirkh_cli import options

app = typer.Typer(name="tariffs", help="Read, check and publish the tariff catalogue.")
Places = Annotated[list[Path] | None, typer.Argument(metavar="[PATH]...", help="The same as --catalogue.")]


@app.command()
def show(
    on: Annotated[date | None, typer.Option(parser=options.day, metavar="DATE", help="Today, if not given.")] = None,
    tariff: Annotated[str | None, typer.Option(help="Only this tariff's rates.")] = None,
    catalogue: options.Extra = None,
    active: Annotated[bool, typer.Option("--active", help="The version that the cluster is using.")] = False,
    data: Annotated[Path | None, typer.Option(metavar="DIR", help="The version that this folder is using.")] = None,
    format: options.TableOrJson = "table",
) -> None:
    """Show the rates and rules in force on a day, with their sources. JSON gives the whole catalogue."""
    from nirkh.catalogue.listing import in_force
    from nirkh.catalogue.loader import load
    from nirkh.model.accounts import tariff_code
    from nirkh_cli.terminal import output, table

    if data or active:
        from nirkh_app.wiring import opened

        with opened(data) as system:
            shown = system.catalogue()
    else:
        shown = load(catalogue or ())
    if format == "json":
        print(shown.stored.decode())
        return
    day = on or today()
    listings = in_force(shown, day, tariff and tariff_code(tariff))
    output.print(f"Catalogue {shown.version} on {day}\n", style="bold")
    for listing in listings:
        rows = table(*listing.headers, title=listing.title)
        for row in listing.rows:
            rows.add_row(*row)
        output.print(rows)
        output.print()


@app.command()
def check(places: Places = None, catalogue: options.Extra = None) -> None:
    """Find overlaps, gaps and missing sources. Exits 1 if the catalogue cannot be used."""
    from nirkh.catalogue.check import find_faults, find_gaps
    from nirkh.catalogue.loader import assemble

    try:
        checked = assemble([*(catalogue or ()), *(places or ())])
    except Refusal as refusal:
        print(f"fault: {refusal}")
        raise typer.Exit(1) from None
    faults = find_faults(checked)
    gaps = find_gaps(checked)
    print(*(f"fault: {fault}" for fault in faults), *(f"gap: {gap}" for gap in gaps), sep="\n")
    print(f"Catalogue {checked.version}: faults {len(faults)}, gaps {len(gaps)}.")
    raise typer.Exit(1 if faults else 0)


@app.command()
def publish(places: Places = None, catalogue: options.Extra = None, data: options.Data = None) -> None:
    """Put the shipped catalogue, with all your notifications over it, in force. Running workers need no restart."""
    from nirkh.catalogue.compare import dropped_entries, first_difference
    from nirkh.catalogue.loader import load
    from nirkh_app import administration
    from nirkh_app.wiring import opened
    from nirkh_cli.terminal import errors

    new = load([*(catalogue or ()), *(places or ())])
    with opened(data, create=True) as system:
        old = system.catalogue()
        is_new, redis_failed = administration.publish(system, new)
    if redis_failed:
        errors.print("Redis did not answer; workers will read this version from the database.")
    print(new.version)
    if not is_new:
        errors.print("That version was already in force.")
    if dropped := dropped_entries(old, new):
        errors.print(f"No longer in the catalogue: {', '.join(dropped)}.")
    if day := first_difference(old, new):
        errors.print(f"Bills that cover {day} or later are worked out again at the next tick.")
