"""Compiles the hot loops with the machine's compiler, or else with Zig, or else not at all."""

import os
import sys
from collections.abc import Iterable
from copy import copy
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from subprocess import CalledProcessError
from tempfile import TemporaryDirectory
from zipfile import BadZipFile

from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

from . import system_compiler, zig
from .flags import FLAGS, MACROS
from .translation import (
    ABI3,
    DECLARATIONS,
    HOT_LOOPS,
    installed_name,
    modules_of_numbers,
    translate,
)


def hot_loops() -> list[Extension]:
    """One for each module that has a `.pxd` beside it."""
    return [
        Extension(
            installed_name(source),
            [source.as_posix()],
            define_macros=MACROS,
            extra_compile_args=[] if os.name == "nt" else FLAGS,
            py_limited_api=ABI3,
        )
        for source in HOT_LOOPS
    ]


def chosen_compiler() -> str:
    """`system`, `zig` or `none`."""
    if choice := os.environ.get("STACKDBG_COMPILER"):
        if choice not in ("system", "zig", "none"):
            sys.exit(f"STACKDBG_COMPILER is {choice!r}, but must be system, zig or none")
        return choice
    if not system_compiler.has_python_headers():
        print("Python.h is missing. On Debian and Ubuntu it is in python3-dev.", flush=True)
        return "none"
    return "system" if system_compiler.works() else "zig"


class BuildHotLoops(build_ext):
    def get_ext_filename(self, fullname: str) -> str:
        """Built by Python 3.15, a module would otherwise get a name that 3.11 does not look for."""
        stable = ".pyd" if os.name == "nt" else ".abi3.so"
        return os.path.join(*fullname.split(".")) + (stable if ABI3 else EXTENSION_SUFFIXES[0])

    def run(self) -> None:
        everything: list[Extension] = self.extensions
        stale = [one for one in everything if self._is_stale(one)]
        # A compiled module hides its source, so an old one must not outlive a failure.
        self._remove(stale)
        if stale and not self._compile(stale):
            # An interpreted module cannot build on a compiled one, so one failure takes all away.
            self._remove(everything)

    def _module(self, extension: Extension) -> Path:
        return Path(self.get_ext_fullpath(extension.name))

    def _is_stale(self, extension: Extension) -> bool:
        module = self._module(extension)
        if self.force or not self.inplace or not module.exists():
            return True
        inputs = [*DECLARATIONS, *modules_of_numbers(), *Path(__file__).parent.glob("*.py")]
        inputs.append(Path(extension.sources[0]))
        return any(path.stat().st_mtime > module.stat().st_mtime for path in inputs)

    def _remove(self, extensions: Iterable[Extension]) -> None:
        """Also what was built for one version of Python, which would be imported first."""
        ending = ".pyd" if os.name == "nt" else ".so"
        for module in map(self._module, extensions):
            for path in module.parent.glob(f"{module.name.partition('.')[0]}.*"):
                if path.suffix == ending:
                    path.unlink()

    def _compile(self, extensions: list[Extension]) -> bool:
        compiler = chosen_compiler()
        if compiler == "none":
            print("The hot loops will run interpreted.", flush=True)
            return False
        sources = [Path(one.sources[0]) for one in extensions]
        print("Compiling", *sources, sep="\n  ", flush=True)
        with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            c_files = dict(zip(translate(sources, Path(scratch)), extensions, strict=True))
            try:
                if compiler == "system":
                    self._compile_with_system(c_files)
                else:
                    # Someone who builds in place will build again, so Zig is kept for them.
                    folder = Path("build", "zig") if self.inplace else Path(scratch)
                    modules = {c_file: self._module(one) for c_file, one in c_files.items()}
                    zig.compile_modules(folder, zig.this_machine(), modules)
            except (BadZipFile, BaseError, CalledProcessError, CCompilerError, OSError) as error:
                print(f"The hot loops will run interpreted: {error}", file=sys.stderr, flush=True)
                return False
        return True

    def _compile_with_system(self, c_files: dict[Path, Extension]) -> None:
        before = self.extensions, self.inplace, self.build_temp
        self.extensions = [copy(one) for one in c_files.values()]
        for extension, c_file in zip(self.extensions, c_files, strict=True):
            extension.sources = [str(c_file)]
            # The objects' paths repeat the C files', and on Windows a path must stay short.
            self.build_temp = str(c_file.parent)
        self.force = True
        self.parallel = self.parallel or os.cpu_count()
        try:
            super().run()
        finally:
            self.extensions, self.inplace, self.build_temp = before
