"""Installs the top-level folders under the one name `stackdbg`, and compiles the hot loops."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

FOLDERS = ["cli", "dap", "debugger", "languages", "themes", "tui"]


def hot_loops() -> list[Extension]:
    """One optional extension for each module that has a `.pxd` beside it."""
    sources = [path.with_suffix(".py").as_posix() for path in Path("languages").rglob("*.pxd")]
    if (only := os.environ.get("STACKDBG_BUILD_ONLY")) is not None:
        sources = only.split()
    checked = bool(os.environ.get("STACKDBG_BOUNDS_CHECKS"))
    extensions = cythonize(
        sorted(sources),
        build_dir="build/checked" if checked else "build/cython",
        quiet=True,
        compiler_directives={
            "language_level": 3,
            # The annotations are for pyright; the C types come from the .pxd alone.
            "annotation_typing": False,
            "boundscheck": checked,
            "initializedcheck": checked,
            "wraparound": False,
            "cdivision": True,
        },
    )
    for extension in extensions:
        extension.name = f"stackdbg.{extension.name}"
        extension.optional = True
        if os.name != "nt":
            extension.extra_compile_args = ["-O2", "-g0", "-fwrapv"]
    return extensions


packages = find_packages(include=[*FOLDERS, *(f"{folder}.*" for folder in FOLDERS)])
setup(
    packages=[f"stackdbg.{package}" for package in packages],
    package_dir={f"stackdbg.{folder}": folder for folder in FOLDERS},
    package_data={"": ["py.typed", "*.pxd", "*.tcss", "bundled/*", "examples/*"]},
    ext_modules=hot_loops(),
)
