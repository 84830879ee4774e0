"""What the build chooses, on a project with two tiny loops. .ci/check-install builds them all."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-ins are shell scripts")

ROOT = Path(__file__).parents[1]
# As the tests must run where there is no compiler, this one only writes the file that `-o` names.
COMPILER = """
case "$*" in *"${REFUSED:-?!}"*) exit 1; esac
while [ "$1" != -o ]; do shift; done
echo "$0" >"$2"
"""


class Project:
    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(ROOT / "building", folder / "building")
        shutil.copy(ROOT / "setup.py", folder)
        for name in ("cli", "dap", "debugger", "languages", "lsp", "themes", "tui", "bin", "index"):
            (folder / name).mkdir()
        (folder / "languages/__init__.py").touch()
        for name in ("first", "second"):
            (folder / f"languages/{name}.py").write_text("def twice(a):\n    return a + a\n")
            (folder / f"languages/{name}.pxd").write_text("cpdef int twice(int a)\n")

    def program(self, name, script):
        path = self.folder / "bin" / name
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)

    def offer_zig(self):
        with ZipFile(self.folder / "index/ziglang-0.13.0-py3-none-any.whl", "w") as wheel:
            wheel.writestr("ziglang/zig", f"#!/bin/sh\n{COMPILER}")
            info = "ziglang-0.13.0.dist-info"
            wheel.writestr(f"{info}/METADATA", "Name: ziglang\nVersion: 0.13.0\n")
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\n")

    def python(self, *arguments, **variables):
        ours = ("PIP_", "STACKDBG_", "LDSHARED")
        environment = {k: v for k, v in os.environ.items() if not k.startswith(ours)} | {
            "CC": "our-cc",
            "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}",
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": (self.folder / "index").as_uri(),
        }
        command = [sys.executable, *arguments]
        return subprocess.check_output(
            command, cwd=self.folder, env=environment | variables, text=True
        )

    def build(self, **variables):
        return self.python("setup.py", "--quiet", "build_ext", "--inplace", **variables)

    def compilers(self):
        """What made each module."""
        modules = sorted(self.folder.glob("languages/*.so"))
        return [Path(module.read_text().strip()).name for module in modules]


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "a name with spaces")


def test_the_machines_compiler_comes_first_and_compiles_only_what_has_changed(project):
    project.program("our-cc", COMPILER)
    project.offer_zig()
    (project.folder / "languages/first.cpython-311-x86_64-linux-gnu.so").write_text("older")
    project.build()
    assert project.compilers() == ["our-cc", "our-cc"]
    (project.folder / "languages/second.py").touch()
    assert project.build().split() == ["Compiling", "languages/second.py"]


def test_zig_is_fetched_where_there_is_no_compiler(project):
    project.offer_zig()
    project.build()
    assert project.compilers() == ["zig", "zig"]


def test_the_build_succeeds_where_zig_cannot_be_had(project):
    assert "Fetching ziglang" in project.build()
    assert project.compilers() == []


@pytest.mark.parametrize("compiler", ["system", "zig"])
def test_one_failure_takes_all_modules_away(project, compiler):
    project.program("our-cc", COMPILER)
    project.offer_zig()
    project.build(STACKDBG_COMPILER=compiler)
    assert len(project.compilers()) == 2
    (project.folder / "languages/second.py").touch()
    project.build(STACKDBG_COMPILER=compiler, REFUSED="second.c")
    assert project.compilers() == []


def test_zig_is_not_chosen_without_pythons_headers(project):
    script = """import sysconfig
from building.extensions import chosen_compiler
sysconfig.get_path = lambda name: "nowhere"
print(chosen_compiler())"""
    said = project.python("-c", script)
    assert "python3-dev" in said
    assert said.endswith("\nnone\n")


@pytest.mark.parametrize(
    ("xcode_select", "is_run"), [("exit 2", False), ("echo /nowhere", False), ("echo /", True)]
)
def test_a_macs_compiler_is_run_only_if_xcodes_tools_are_there(project, xcode_select, is_run):
    project.program("our-cc", "touch dialog; exit 1")
    project.program("xcode-select", xcode_select)
    script = """import types
from building import system_compiler
system_compiler.sys = types.SimpleNamespace(platform="darwin")
system_compiler.shutil = types.SimpleNamespace(which=lambda name: "/usr/bin/" + name)
system_compiler.works()"""
    project.python("-c", script)
    assert (project.folder / "dialog").exists() == is_run
