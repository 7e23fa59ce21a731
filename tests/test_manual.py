"""The manual's commands run as printed, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from fatigue.cli.app import build_app
from fatigue.examples import catalogue

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    page: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(language):
    return [
        block
        for text in PAGES.values()
        for block in re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)
    ]


# Files under build/ take an FE solver to make.
LINES = [line for block in blocks("sh") for line in block.replace("\\\n", "").splitlines()]
COMMANDS = {line for line in LINES if line.startswith("fatigue ") and "build/" not in line}
# tests/cli/test_example.py runs these.
OF_EXAMPLES = {f"fatigue {example.command}" for example in catalogue().values()}


@pytest.fixture
def checkout(tmp_path, monkeypatch, blank_pictures):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("line", sorted(COMMANDS - OF_EXAMPLES))
def test_command_runs(checkout, line):
    outcome = CliRunner().invoke(build_app(), shlex.split(line, comments=True)[1:], catch_exceptions=False)
    assert outcome.exit_code == 0, outcome.output


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: code.strip().splitlines()[-1][:50])
def test_python_runs_and_prints(checkout, capsys, code):
    exec(code, {})
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", PAGES[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", PAGES[target], re.M)
            assert anchor in [re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-") for text in headings], (
                anchor
            )
