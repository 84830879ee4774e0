"""Turns the hot loops into C, with Cython."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

DECLARATIONS = sorted(Path("languages").rglob("*.pxd"))
HOT_LOOPS = [path.with_suffix(".py") for path in DECLARATIONS]
CHECKED = bool(os.environ.get("STACKDBG_BOUNDS_CHECKS"))
# Free-threaded Python cannot load modules that are built against the limited API of 3.11.
ABI3 = sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED")

_DIRECTIVES = {
    "language_level": 3,
    # The annotations are for pyright; the C types come from the .pxd alone.
    "annotation_typing": False,
    "auto_pickle": False,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
}


def installed_name(source: Path) -> str:
    return ".".join(["stackdbg", *source.with_suffix("").parts])


def modules_of_numbers() -> set[Path]:
    """Those that a `.pxd` cimports, and that have no `.pxd` of their own."""
    cimported = {
        path.parents[len(dots) - 1].joinpath(*folder.split("."), f"{name}.py")
        for path in DECLARATIONS
        for dots, folder, name in re.findall(
            r"from (\.+)([\w.]*) cimport (\w+)", path.read_text("utf-8")
        )
    }
    return {module for module in cimported if module.exists() and module not in HOT_LOOPS}


def translate(sources: Sequence[Path], folder: Path) -> list[Path]:
    """Writes a C file for each source into `folder`. It is the same C for every platform."""
    includes = folder / "declarations"
    _gather_declarations(includes / "stackdbg")
    directives = ",".join(f"{name}={value}" for name, value in _DIRECTIVES.items())

    def translate_one(source: Path) -> Path:
        name = installed_name(source)
        c_file = folder / f"{name}.c"
        options = ["-I", includes, "-X", directives, "--module-name", name, "-o", c_file]
        subprocess.run([sys.executable, "-m", "cython", *options, source], check=True)
        return c_file

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(translate_one, sources))


def _gather_declarations(package: Path) -> None:
    """Puts each `.pxd` under its installed name, and makes one for each module of numbers."""
    for path in DECLARATIONS:
        (package / path.parent).mkdir(parents=True, exist_ok=True)
        shutil.copy(path, package / path)
    for module in modules_of_numbers():
        (package / module).with_suffix(".pxd").write_text(_constants_of(module), "utf-8")
    for folder in [package, *filter(Path.is_dir, package.rglob("*"))]:
        (folder / "__init__.pxd").touch()


def _constants_of(module: Path) -> str:
    """A module's integers as C constants, which the compiler can fold and make jump tables of."""
    numbers = {n: v for n, v in runpy.run_path(str(module)).items() if type(v) is int}
    lines = ["cdef extern from *:"]
    for name, value in numbers.items():
        if abs(value) < 2**31:
            lines.append(f'    enum: {name} "({value})"')
        else:  # C has no literal for the least number.
            lines.append(f'    const long long {name} "{"~" * (value < 0)}{max(value, ~value)}LL"')
    return "\n".join(lines) + "\n"
