import ast
import inspect
import re
from functools import cache
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

from stackdbg.languages.registry import installed
from support.cli import saved, spawn

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "cli": {"tui", "dap", "lsp", "debugger", "languages"},
    "lsp": {"languages"},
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


def module_of(path):
    return ".".join(["stackdbg", *path.with_suffix("").parts]).removesuffix(".__init__")


def run_time_imports(node):
    """Inside functions too, but not those that only the type checker sees."""
    if isinstance(node, ast.ImportFrom):
        yield node
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from run_time_imports(child)


def import_cycle(texts):
    """Among modules, given the text of each by its path."""
    graph = {module_of(path): set() for path in texts}
    for path, text in texts.items():
        package = ".".join(["stackdbg", *path.parent.parts])
        for node in run_time_imports(ast.parse(text)):
            module = resolve_name("." * node.level + (node.module or ""), package)
            inner = (f"{module}.{alias.name}" for alias in node.names)
            graph[module_of(path)] |= {one if one in graph else module for one in inner}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_no_modules_import_each_other():
    paths = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")]
    assert import_cycle({path.relative_to(ROOT): path.read_bytes() for path in paths}) == []


def test_a_cycle_cannot_hide_in_a_function():
    texts = {Path("tui/a.py"): "from . import b", Path("tui/b.py"): "def f(): from .a import x"}
    assert set(import_cycle(texts)) == {"stackdbg.tui.a", "stackdbg.tui.b"}


@pytest.mark.parametrize("folder", ["debugger", "languages", "tui"])
def test_a_folder_reads_as_a_table_of_contents(folder):
    assert len([path for path in (ROOT / folder).iterdir() if path.is_file()]) <= 12


@pytest.mark.parametrize("folder", ["cli", "dap", "tui"])
def test_front_ends_ask_the_session_and_not_its_parts(folder):
    for path, node in nodes(folder):
        if isinstance(node, ast.Attribute) and node.attr in ("timeline", "log", "navigator"):
            assert not ast.unparse(node.value).endswith(("session", "lanes")), (
                f"{path}:{node.lineno}"
            )


def private_members_of_textual():
    """Those that a subclass of ours defines or uses, whether on purpose or by a clash of names."""
    paths = {path for folder in ("tui", "themes") for path, _ in nodes(folder)}
    for name in map(module_of, paths):
        for _, ours in inspect.getmembers(import_module(name), inspect.isclass):
            bases = [one for one in ours.__mro__ if one.__module__.startswith("textual")]
            if ours.__module__ == name and bases:
                yield from private_names(ours) & set().union(*map(private_names, bases))


@cache
def private_names(kind):
    return set(re.findall(r"(?:self\.|self\.screen\.|def )(_[a-z]\w*)", inspect.getsource(kind)))


def test_the_manual_lists_the_private_members_of_textual_that_are_used():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    assert {name for name in private_members_of_textual() if f"{name}`" not in page} == set()
