"""Old names, as a program written for the release uses them. Each program runs in a Python of its own."""

import json
import subprocess
import sys
import sysconfig
import warnings
import zipfile
from importlib import import_module
from pkgutil import resolve_name

import pytest
from hatchling.builders.wheel import WheelBuilder

from nirkh.moved_names import MOVED
from tests import examples
from tests.contracts.test_names import released


def python(*arguments, **options):
    command = [sys.executable, "-W", "always::DeprecationWarning", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


def warnings_of(program, *flags, **options):
    done = python(*flags, "-c", program, **options)
    assert done.returncode == 0, done.stderr
    return [line for line in done.stderr.splitlines() if "DeprecationWarning" in line]


@pytest.mark.parametrize("old", [name for name in MOVED if ":" in name])
def test_a_moved_name_warns_and_is_what_its_new_name_gives_silently(old):
    with warnings.catch_warnings(action="error", category=DeprecationWarning):
        new = resolve_name(MOVED[old])
    with pytest.warns(DeprecationWarning, match="has moved to") as caught:
        assert resolve_name(old) == new
    assert f"{old} has moved to {MOVED[old]}" in [str(each.message) for each in caught]
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("old", sorted({name.partition(":")[0] for name in MOVED} & released().keys()))
def test_a_star_import_gives_every_released_name_of_a_module(old):
    given = {}
    exec(f"from {old} import *", given)
    for name in released()[old]:
        if "." not in name:
            new = MOVED.get(f"{old}:{name}", f"{MOVED.get(old, old)}:{name}")
            assert given[name] is resolve_name(new)


@pytest.mark.parametrize(
    ("first", "old", "new"),
    [
        ("import nirkh.bills", "nirkh.bills.Bill", "nirkh.model.bills:Bill"),
        ("import nirkh.bills as bills", "bills.Bill", "nirkh.model.bills:Bill"),
        ("from nirkh import bills", "bills.Bill", "nirkh.model.bills:Bill"),
        ("from nirkh.bills import Bill", "Bill", "nirkh.model.bills:Bill"),
        ("from nirkh.bills import *", "Bill", "nirkh.model.bills:Bill"),
        ("import nirkh; found = nirkh.bills.Bill", "found", "nirkh.model.bills:Bill"),
        ("import importlib; bills = importlib.import_module('nirkh.bills')", "bills.Bill", "nirkh.model.bills:Bill"),
        ("import pickle; found = pickle.loads(b'cnirkh.runs\\nRun\\n.')", "found", "nirkh.runs:Run"),
        ("from nirkh.billing.late import Step", "Step", "nirkh.billing.late:Step"),
        ("from nirkh.runtime.store import reading", "reading", "nirkh.runtime.store.database:reading"),
        ("from nirkh.runtime import shelf", "shelf.Shelf", "nirkh.runtime.shelf:Shelf"),
        ("from nirkh_fca.service import Fca", "Fca", "nirkh_fca.handler:Fca"),
        ("from nirkh_cli.files import bad_row", "bad_row.BadRow", "nirkh.ingest:BadRow"),
    ],
)
def test_an_old_spelling_as_a_programs_first_import_warns_at_its_line(first, old, new):
    said = warnings_of(f"{first}\nimport pkgutil\nassert {old} is pkgutil.resolve_name({MOVED.get(new, new)!r})")
    assert said[0].startswith("<string>:1: DeprecationWarning")
    assert all(line.startswith("<string>:") for line in said)


def test_an_old_method_is_bound_to_its_instance():
    from nirkh.runtime.service import Work

    work = object.__new__(Work)
    with pytest.warns(DeprecationWarning, match="Work.documents"):
        assert work.shelf == work.documents


def test_a_moved_module_still_runs_as_a_program(tmp_path):
    done = python("-m", "nirkh.schemas", tmp_path)
    assert "nirkh.schemas has moved to nirkh.model.schemas" in done.stderr
    assert json.loads((tmp_path / "asyncapi.json").read_text())["info"]["title"] == "Nirkh"


def test_nirkh_itself_uses_no_old_name():
    program = "from tests.contracts.names import *\nlist(modules(*PACKAGES, 'nirkh_app'))"
    assert [line for line in warnings_of(program, cwd=examples.ROOT) if "has moved" in line] == []


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("module", ["nirkh", "nirkh.bills", "nirkh.billing.late", "nirkh.runtime.store"])
def test_a_name_that_never_existed_fails_as_usual(module):
    with pytest.raises(AttributeError, match=f"module '{module}' has no attribute 'never'"):
        import_module(module).never  # noqa: B018
    with pytest.raises(ImportError, match="cannot import name 'never'"):
        exec(f"from {module} import never")
    with pytest.raises(ModuleNotFoundError):
        import_module(f"{module}.never")


def test_old_names_and_the_api_work_from_a_wheel(tmp_path):
    (wheel,) = WheelBuilder(str(examples.ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    program = f"""import nirkh_rating.service, nirkh.bills
assert nirkh.__file__.startswith({str(tmp_path)!r}) and nirkh.bills.Bill is nirkh.Bill
assert "LESCO" in nirkh.load_catalogue().companies"""
    # Without `site`, the editable install is out of sight.
    paths = f"{tmp_path / 'site'}:{sysconfig.get_path('purelib')}"
    assert "nirkh_rating.handler" in warnings_of(program, "-S", cwd=tmp_path, env={"PYTHONPATH": paths})[0]
