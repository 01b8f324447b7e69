"""`nirkh regulator ...`. Its commands are in `nirkh_cli.regulator`."""

import typer

from nirkh_cli.regulator import adjustments, costs, determined, suppliers, what_if, wheeling

app = typer.Typer(name="regulator", help="A tariff office's calculations.")
for commands in (adjustments, determined, suppliers, costs, wheeling, what_if):
    app.add_typer(commands.app)
