"""The package's imports point one way."""

import ast
import graphlib
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src"


def name_of(path):
    return ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")


def imports_of_each_module():
    """Those inside functions and those for the type checker count too."""
    paths = {name_of(path): path for path in SOURCE.rglob("*.py")}
    imports = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module in paths:
                members = (f"{node.module}.{alias.name}" for alias in node.names)
                imports[name] |= {member if member in paths else node.module for member in members}
    return imports


def test_no_modules_import_each_other():
    imports = imports_of_each_module()
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("tfvs.tournament") < order.index("tfvs.solve") < order.index("tfvs")


def test_only_the_backend_reaches_into_the_fallback():
    imports = imports_of_each_module()
    users = {name for name in imports for used in imports[name] if "_backend.pure" in used}
    assert "tfvs._backend.choice" in users
    assert [name for name in users if not name.startswith("tfvs._backend")] == []
