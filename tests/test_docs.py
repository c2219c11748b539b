"""The manual's code runs, and the manual covers the public surface."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest

import tfvs
from tfvs.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = ("usage.md", "tables.md", "ranking.md", "formats.md")


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return list(re.finditer(rf"^```{language}\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL))


def commands(page):
    """Each command with the output that the page shows, if it shows any.

    Commands that install or fuzz are left out; .ci/run runs those of the README.
    """
    for block in blocks(page, "sh"):
        yield from ((line, None) for line in block[1].splitlines() if line.startswith("tfvs "))
    for block in blocks(page, "console"):
        yield from (part.split("\n", 1) for part in re.split(r"(?m)^\$ ", block[1])[1:])


def each_page(wanted):
    return pytest.mark.parametrize("page", list(filter(wanted, PAGES)), ids=lambda page: page.name)


@pytest.fixture
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@each_page(lambda page: blocks(page, "python"))
def test_python_blocks_run(page, beside_the_examples):
    matplotlib.use("agg")
    text, namespace = text_of(page), {"__name__": "manual"}
    for block in blocks(page, "python"):
        padding = "\n" * text.count("\n", 0, block.start(1))  # Tracebacks give the page's lines.
        exec(compile(padding + block[1], str(page), "exec"), namespace)


@each_page(lambda page: list(commands(page)))
def test_commands_print_what_is_shown(page, beside_the_examples):
    """A line of three dots stands for any lines."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for command, shown in commands(page):
        printed = subprocess.check_output(
            command, shell=True, text=True, env=os.environ | {"PATH": path}
        )
        if shown is not None:
            pattern = shown.replace("...\n", "...")
            assert doctest.OutputChecker().check_output(pattern, printed, doctest.ELLIPSIS), printed


@each_page(bool)
def test_links_lead_somewhere(page):
    for name, section in re.findall(r'(?:\]\(|src=")(?!http)([^)#"]*)#?([^)"]*)', text_of(page)):
        target = page.parent / name if name else page
        assert target.exists(), name
        if section:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(target))
            assert section in [
                re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
            ]


def public_names():
    for name in tfvs.__all__:
        value = getattr(tfvs, name)
        yield f"tfvs.{name}"
        if inspect.ismodule(value):
            yield from (f"tfvs.{name}.{member}" for member in value.__all__)
        elif inspect.isclass(value):
            members = [*vars(value), *inspect.get_annotations(value)]
            yield from (member for member in members if not member.startswith("_"))
        else:
            yield from inspect.signature(value).parameters


def test_every_public_name_is_documented():
    code = " ".join(re.findall(r"`([^`\n]+)`", "".join(map(text_of, REFERENCE))))
    assert [name for name in public_names() if not re.search(rf"\b{name}\b", code)] == []


@pytest.mark.parametrize("command", ["solve", "rank", "inspect", "verify"])
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flag = re.compile(r"--[a-z][a-z-]*[a-z]")
    offered = set(flag.findall(capsys.readouterr().out))
    assert offered - set(flag.findall(text_of("command-line.md"))) == {"--help"}


def test_the_command_states_the_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"tfvs {tfvs.__version__}\n"
