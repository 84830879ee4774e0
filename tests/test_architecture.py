import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

from stackdbg.languages.registry import installed
from support.cli import saved, spawn

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "cli": {"tui", "dap", "debugger", "languages"},
    "tui": {"themes", "debugger", "languages"},
    "dap": {"debugger", "languages"},
    "debugger": {"languages"},
    "themes": {"languages"},
    "languages": set(),
}
FOLDERS = sorted(path.parent.name for path in ROOT.glob("*/__init__.py"))


def nodes(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            yield path.relative_to(ROOT), node


def imports(folder):
    """Each file, and the parts of each full name that it imports."""
    for path, node in nodes(folder):
        if isinstance(node, ast.Import):
            yield from ((path, alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            package = ".".join(["stackdbg", *path.parent.parts])
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ((path, [*module.split("."), alias.name]) for alias in node.names)


@pytest.mark.parametrize("folder", FOLDERS)
def test_imports_run_one_way(folder):
    for path, parts in imports(folder):
        if parts[0] == "stackdbg":
            assert parts[1] in {folder, *MAY_IMPORT[folder]}, path
        if parts[0] == "textual":
            assert folder in ("tui", "themes"), path


@pytest.mark.parametrize("folder", sorted(set(FOLDERS) - {"languages"}))
def test_nothing_above_the_languages_knows_one_by_name(folder):
    names = {name for one in installed().values() for name in (one.name, one.title, *one.endings)}
    for path, parts in imports(folder):
        assert parts[:2] != ["stackdbg", "languages"] or parts[2] not in installed(), path
    for path, node in nodes(folder):
        if isinstance(node, ast.Compare | ast.MatchValue):
            values = {one.value for one in ast.walk(node) if isinstance(one, ast.Constant)}
            assert not values & names, f"{path}:{node.lineno}"


def test_run_imports_nothing_heavy(tmp_path):
    with spawn("run", saved(tmp_path, "7 .n"), python_options=["-X", "importtime"]) as child:
        output, log = child.communicate()
    modules = {line.rpartition("|")[2].strip() for line in log.decode().splitlines()}
    assert output == b"7"
    assert "stackdbg.languages.reporting.report" in modules
    assert not modules & {"textual", "rich", "prompt_toolkit", "stackdbg.debugger"}
