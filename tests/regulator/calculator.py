"""Run `nirkh` in this process, which is quicker than starting one."""

import json
from decimal import Decimal

import yaml
from pydantic import ValidationError
from typer.testing import CliRunner

from nirkh.model.errors import Refusal
from nirkh_cli.main import app
from tests.examples import FOLDER

EXAMPLES = FOLDER / "regulator"


def run(*arguments):
    done = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done


def worked(*arguments):
    return json.loads(run("regulator", *arguments, "--format", "json").stdout)


def refusal(*arguments):
    """The message of an error that `main` shows without a traceback."""
    error = CliRunner().invoke(app, ["regulator", *map(str, arguments)]).exception
    assert isinstance(error, Refusal | ValidationError), repr(error)
    return str(error)


def numbers(row, *names):
    return [Decimal(row[name]) for name in names]


def changed(example, folder, **changes):
    """A copy of an example, with None for a field to leave out."""
    fields = yaml.safe_load((EXAMPLES / example).read_text()) | changes
    path = folder / example
    path.write_text(yaml.safe_dump({name: value for name, value in fields.items() if value is not None}))
    return path
