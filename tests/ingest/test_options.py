import subprocess
import sys

import pytest
import typer
from typer.testing import CliRunner

from nirkh.ingest import Layout
from nirkh_cli.file_options import with_layout


def invoke(arguments):
    app, seen = typer.Typer(), []

    @app.command()
    @with_layout
    def run(layout: Layout, data: str = "here") -> None:
        seen.append((data, layout))

    return CliRunner().invoke(app, arguments.split()).exit_code, seen


def test_a_command_given_no_options_gets_the_default_layout():
    assert invoke("") == (0, [("here", Layout())])


def test_the_options_become_a_layout_beside_the_commands_own():
    arguments = "--data there --column kwh=GC --column start=1 --unit kw --digits account=10 --ignore-column x"
    layout = Layout(columns={"kwh": "GC", "start": "1"}, unit="kW", digits={"account": 10}, ignore=("x",))
    assert invoke(arguments) == (0, [("there", layout)])


def test_the_options_for_directions_and_zones_become_a_layout():
    layout = Layout(time_zone="UTC", types={"import": "DEL"}, signed="export")
    assert invoke("--time-zone utc --type import=DEL --signed export") == (0, [("here", layout)])


@pytest.mark.parametrize(
    "arguments", ["--column kwh", "--column kwh=1 --column kwh=2", "--digits account=ten", "--midnight-ends-day"]
)
def test_a_malformed_option_stops_the_command_before_it_runs(arguments):
    assert invoke(arguments) == (2, [])


def test_declaring_the_options_imports_nothing_heavy():
    code = "import sys, nirkh_cli.file_options; print({'polars', 'openpyxl', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
