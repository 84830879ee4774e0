"""Installs the top-level folders under the one name `stackdbg`, and compiles the hot loops."""

import os
import re
import runpy
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

FOLDERS = ["cli", "dap", "debugger", "languages", "lsp", "themes", "tui"]
DECLARATIONS = sorted(Path("languages").rglob("*.pxd"))


def constants_of(module: Path) -> str:
    """A module's integers as C constants, which the compiler can fold and make jump tables of."""
    numbers = {n: v for n, v in runpy.run_path(str(module)).items() if type(v) is int}
    lines = ["cdef extern from *:"]
    for name, value in numbers.items():
        if abs(value) < 2**31:
            lines.append(f'    enum: {name} "({value})"')
        else:  # C has no literal for the least number.
            lines.append(f'    const long long {name} "{"~" * (value < 0)}{max(value, ~value)}LL"')
    return "\n".join(lines) + "\n"


def gather_declarations(package: Path) -> None:
    """Puts each `.pxd` under its installed name, and makes one for each other module cimported."""
    for path in DECLARATIONS:
        (package / path.parent).mkdir(parents=True, exist_ok=True)
        shutil.copy(path, package / path)
    for path in DECLARATIONS:
        for dots, folder, name in re.findall(r"from (\.+)([\w.]*) cimport (\w+)", path.read_text()):
            module = path.parents[len(dots) - 1].joinpath(*folder.split("."), f"{name}.py")
            if module.exists() and module.with_suffix(".pxd") not in DECLARATIONS:
                (package / module).with_suffix(".pxd").write_text(constants_of(module))
    for folder in [package, *filter(Path.is_dir, package.rglob("*"))]:
        (folder / "__init__.pxd").touch()


class AllOrNothing(build_ext):
    """An interpreted module cannot build on a compiled one, so one failure takes all away."""

    def build_extensions(self) -> None:
        super().build_extensions()
        built = [Path(self.get_ext_fullpath(extension.name)) for extension in self.extensions]
        if not all(path.exists() for path in built):
            for path in built:
                path.unlink(missing_ok=True)


def hot_loops() -> list[Extension]:
    """One optional extension for each module that has a `.pxd` beside it."""
    sources = [path.with_suffix(".py").as_posix() for path in DECLARATIONS]
    if (only := os.environ.get("STACKDBG_BUILD_ONLY")) is not None:
        sources = only.split()
    checked = bool(os.environ.get("STACKDBG_BOUNDS_CHECKS"))
    flags = [] if os.name == "nt" else ["-O2", "-g0", "-fwrapv"]
    names = {path: "stackdbg." + path.removesuffix(".py").replace("/", ".") for path in sources}
    with TemporaryDirectory() as includes:
        gather_declarations(Path(includes, "stackdbg"))
        extensions = cythonize(
            [Extension(name, [path], extra_compile_args=flags) for path, name in names.items()],
            build_dir="build/checked" if checked else "build/cython",
            include_path=[includes],
            force=True,
            quiet=True,
            compiler_directives={
                "language_level": 3,
                # The annotations are for pyright; the C types come from the .pxd alone.
                "annotation_typing": False,
                "auto_pickle": False,
                "boundscheck": checked,
                "initializedcheck": checked,
                "wraparound": False,
                "cdivision": True,
            },
        )
    for extension in extensions:
        extension.optional, extension.depends = True, []
    return extensions


packages = find_packages(include=[*FOLDERS, *(f"{folder}.*" for folder in FOLDERS)])
setup(
    packages=[f"stackdbg.{package}" for package in packages],
    package_dir={f"stackdbg.{folder}": folder for folder in FOLDERS},
    package_data={"": ["py.typed", "*.pxd", "*.tcss", "bundled/*", "examples/*"]},
    ext_modules=hot_loops(),
    cmdclass={"build_ext": AllOrNothing},
)
