"""`nirkh regulator ...`. Its commands are in `nirkh_cli.regulator`."""

import typer

app = typer.Typer(help="A tariff office's calculations.")
