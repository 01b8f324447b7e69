import re
import shlex

from typer.main import get_command

from nirkh.catalogue.determined_rates import DeterminedRate
from nirkh_cli.commands.regulator import app
from nirkh_cli.regulator.inputs import read_rows
from tests.examples import FOLDER, ROOT
from tests.regulator.calculator import run, worked

PAGE = (ROOT / "docs" / "regulator.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def test_the_pages_commands_run_in_order(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(FOLDER)
    monkeypatch.chdir(tmp_path)
    for command in "".join(blocks("sh")).splitlines():
        assert run(*shlex.split(command, comments=True)[1:]).output, command
    # 1521 - 34.50 for the home, 200 × 1.08 for the shop, and 1000 × (2.31 + 3) for the workshop.
    assert worked("subsidy", "--disco", "LESCO", "--month", "2019-03", "--data", "office")["net_claim"] == "7012.50"


def test_the_pages_rates_can_be_read(tmp_path):
    (tmp_path / "rates.csv").write_text(blocks("csv")[0])
    assert [rate.band for rate in read_rows(tmp_path / "rates.csv", DeterminedRate)] == [
        "unprotected 201-300",
        "off_peak",
    ]


def test_the_page_lists_every_command():
    assert [name for name in get_command(app).commands if f"`{name}`" not in PAGE] == []
