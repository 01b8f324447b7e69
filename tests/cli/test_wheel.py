import subprocess
import sys
import sysconfig
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tests import examples


def test_the_wheel_holds_all_that_the_command_needs_and_works_from_any_folder(tmp_path):
    (wheel,) = WheelBuilder(str(examples.ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        packed = set(archive.namelist())
    sources = [
        path.relative_to(examples.ROOT / root)
        for root in ("shared", "services")
        for path in (examples.ROOT / root).rglob("*.*")
    ]
    assert {path.as_posix() for path in sources if "__pycache__" not in path.parts} <= packed
    assert not any(name.startswith(("shared/", "services/")) for name in packed)

    # Without `site`, the editable install is out of sight and only the wheel's copy can be imported.
    paths = f"{tmp_path / 'site'}:{sysconfig.get_path('purelib')}"
    command = [sys.executable, "-S", "-c", "from nirkh_cli.main import main; main()", "run", *examples.FILES]
    done = subprocess.run(
        [*command, "--as-of", examples.AS_OF], cwd=tmp_path, env={"PYTHONPATH": paths}, capture_output=True, text=True
    )
    assert "13 bills issued" in done.stderr
