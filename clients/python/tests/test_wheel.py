import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

SOURCE = Path(__file__).parents[1]


def run_example(page, folder):
    """Run a page's program outside the checkout, with nothing on the PATH."""
    example = re.search(r"```python.*?\n(.*?)```", (SOURCE / "../.." / page).read_text("utf-8"), re.DOTALL)[1]
    return subprocess.check_output([sys.executable, "-c", example], cwd=folder, env={"PATH": ""}, text=True)


def test_the_readme_solves_with_nothing_but_the_installed_package(tmp_path):
    assert re.findall(r"Route \d", run_example("README.md", tmp_path)) == ["Route 1", "Route 2"]
    assert subprocess.check_output([Path(sys.executable).parent / "splitroute", "version"], env={"PATH": ""})


def test_the_manuals_data_frames_solve(tmp_path):
    assert re.search(r"(?s)Cost 23\n.*mill +12.0\nshop +3.0", run_example("docs/python.md", tmp_path))


def build(folder):
    return zipfile.ZipFile(
        next(WheelBuilder(str(SOURCE)).build(directory=str(folder), versions=["standard"]))
    )


@pytest.mark.parametrize(
    ("platform", "tag", "name"),
    [
        ("linux-arm64", "manylinux2014_aarch64", "splitroute"),
        ("windows-amd64", "win_amd64", "splitroute.exe"),
    ],
)
def test_a_release_wheel_carries_its_platforms_program(platform, tag, name, tmp_path, monkeypatch):
    (tmp_path / "built").write_bytes(b"\0program")
    monkeypatch.setenv("SPLITROUTE_WHEEL_PROGRAM", str(tmp_path / "built"))
    monkeypatch.setenv("SPLITROUTE_WHEEL_PLATFORM", platform)
    with build(tmp_path) as wheel:
        assert wheel.filename.endswith(f"-py3-none-{tag}.whl")
        (program,) = (file for file in wheel.infolist() if file.filename.endswith(f".data/scripts/{name}"))
        assert wheel.read(program) == b"\0program"
        assert b"MIT" in wheel.read("splitroute/LICENSE")
        assert program.external_attr >> 16 & 0o111 == 0o111


def test_without_go_the_client_installs_and_solve_says_what_is_missing(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with build(tmp_path) as wheel:
        assert wheel.filename.endswith("-py3-none-any.whl")
        wheel.extractall(tmp_path / "site")
    env = {"PATH": "", "PYTHONPATH": str(tmp_path / "site")}
    command = [sys.executable, "-c", "import splitroute; splitroute.solve('orders.csv')"]
    assert "Go was not on the PATH" in subprocess.run(command, env=env, capture_output=True, text=True).stderr
