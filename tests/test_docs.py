"""The manual's code runs, and the manual covers the public surface."""

import inspect
import re
from pathlib import Path

import matplotlib
import pytest

import tfvs
from tfvs.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.name
)
def test_python_blocks_run(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.chdir(tmp_path)
    text, namespace = text_of(page), {"__name__": "manual"}
    for block in BLOCK.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start(1))  # Tracebacks give the page's lines.
        exec(compile(padding + block[1], str(page), "exec"), namespace)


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
    code = " ".join(re.findall(r"`([^`\n]+)`", text_of("usage.md")))
    assert [name for name in public_names() if not re.search(rf"\b{name}\b", code)] == []


@pytest.mark.parametrize("command", ["solve", "verify"])
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flag = re.compile(r"--[a-z][a-z-]*[a-z]")
    offered = set(flag.findall(capsys.readouterr().out))
    assert offered - set(flag.findall(text_of("command-line.md"))) == {"--help"}
