from pathlib import Path

import pytest

from fatigue.examples import catalogue


def test_the_list_names_every_example(command):
    listed = {line.split()[0] for line in command("example").splitlines() if line.strip()}
    assert set(catalogue()) <= listed


def test_every_case_file_is_in_the_catalogue(root):
    bundled = {file for example in catalogue().values() for file in example.files}
    assert {path.name for path in root.glob("examples/*.toml")} - bundled == {"catalogue.toml"}


@pytest.mark.parametrize("name", catalogue())
def test_an_example_brings_its_files_and_the_printed_command_runs(worked_example, name):
    assert {path.name for path in worked_example(name).iterdir()} <= {"my cases", "fatigue-results"}


def test_nothing_is_overwritten(command):
    command("example nu213")
    command("example nu213")
    Path("examples/nu213.toml").unlink()
    Path("examples/100Cr6.toml").write_text("mine")
    assert "100Cr6.toml exists" in command("example nu213", 2)
    assert [(path.name, path.read_text()) for path in Path("examples").iterdir()] == [("100Cr6.toml", "mine")]


def test_a_misspelt_name(command):
    assert "Did you mean 'nu213'" in command("example nu231", 2)
