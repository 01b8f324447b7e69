"""`nirkh regulator ...`. Its commands are in `nirkh_cli.regulator`."""

import typer

from nirkh_cli.regulator import adjustments, determined, suppliers

app = typer.Typer(help="A tariff office's calculations.")
for commands in (adjustments, determined, suppliers):
    app.add_typer(commands.app)
