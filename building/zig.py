"""Compiles with Zig, whose C compiler is the PyPI package `ziglang`."""

import os
import platform
import subprocess
import sys
import sysconfig
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from importlib.machinery import PathFinder
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from zipfile import ZipFile

from .flags import FLAGS, MACROS
from .translation import ABI3

# The older versions are for older Macs.
_REQUIREMENT = "ziglang>=0.13,<0.18"
_PROGRAM = "zig.exe" if os.name == "nt" else "zig"
# Among as few words as Ivth's, a chain of tests is quicker than a table of jumps.
_TUNING = ["-fno-stack-protector", "-mllvm", "-min-jump-table-entries=8"]


class Target(NamedTuple):
    """A platform, as Zig names it, and the folders that its Python's headers and libs are in."""

    triple: str
    headers: list[Path]
    prefix: Path


def this_machine() -> Target:
    """Named in full, or Zig would look for Xcode, and use instructions that only this CPU has."""
    machine = platform.machine()
    if sys.platform == "win32":
        # Python's own processor, which Windows may be emulating.
        machines = {"win32": "x86", "win-amd64": "x86_64", "win-arm64": "aarch64"}
        triple = f"{machines.get(sysconfig.get_platform(), 'native')}-windows-gnu"
    elif sys.platform == "darwin":
        triple = f"{machine.replace('arm64', 'aarch64')}-macos.11.0"
    elif sys.platform == "linux" and machine in ("x86_64", "aarch64") and sys.maxsize > 2**32:
        triple = f"{machine}-linux-{'gnu.2.17' if platform.libc_ver()[0] == 'glibc' else 'musl'}"
    else:
        triple = "native"
    headers = [Path(sysconfig.get_path(name)) for name in ("include", "platinclude")]
    return Target(triple, headers, Path(sys.base_prefix))


def run_pip(*arguments: str | Path) -> bool:
    """Whether it succeeded."""
    environment = dict(os.environ)
    # Not `importlib.util.find_spec`: when that is asked for pip, setuptools unloads its distutils.
    if PathFinder.find_spec("pip") is None:  # pip hides itself from a build with these.
        environment.pop("PYTHONPATH", None)
        environment.pop("PYTHONNOUSERSITE", None)
    command = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments]
    return subprocess.run(command, env=environment, stdin=subprocess.DEVNULL).returncode == 0


def obtain(folder: Path) -> Path:
    """The `zig` that is installed, or else one fetched into `folder`. Raises OSError if neither.

    As a requirement of the build, a `ziglang` that could not be had would fail the whole install.
    """
    if (spec := PathFinder.find_spec("ziglang")) and spec.origin:
        return Path(spec.origin).with_name(_PROGRAM)
    program = folder / "ziglang" / _PROGRAM
    if not program.exists():
        print("Fetching ziglang, as there is no C compiler that works.", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=folder) as scratch:
            options = ["--no-deps", "--only-binary=:all:", "--retries=2", "--dest", scratch]
            if not run_pip("download", *options, _REQUIREMENT):
                raise OSError("ziglang could not be fetched")
            with ZipFile(next(Path(scratch).glob("*.whl"))) as wheel:
                wheel.extractall(scratch)
            Path(scratch, "ziglang", _PROGRAM).chmod(0o755)
            Path(scratch, "ziglang").rename(program.parent)
    return program


def compile_modules(folder: Path, target: Target, modules: Mapping[Path, Path]) -> None:
    """Makes each C file into its module. Zig, if it is fetched, and its cache go in `folder`."""
    command = [obtain(folder), "cc", "-target", target.triple, "-shared", "-s", "-w", *FLAGS]
    command += _TUNING
    if target.triple.startswith("x86"):  # Zig would tie up a register that the loops need.
        command.append("-fomit-frame-pointer")
    command += [f"-D{name}={value}" for name, value in MACROS]
    command += [f"-I{headers}" for headers in target.headers]
    if "-windows" in target.triple:
        # Python's headers work these out for MSVC alone.
        command += [] if target.triple.startswith("x86-") else ["-DMS_WIN64"]
        command += [] if ABI3 else ["-DPy_GIL_DISABLED=1"]
        version = "3" if ABI3 else f"3{sys.version_info.minor}t"
        command.append(target.prefix / "libs" / f"python{version}.lib")
    else:
        command += ["-fPIC", "-fvisibility=hidden"]
    if "-macos" in target.triple:
        command += ["-undefined", "dynamic_lookup"]
    cache = str(folder.resolve() / "cache")
    environment = {**os.environ, "ZIG_GLOBAL_CACHE_DIR": cache, "ZIG_LOCAL_CACHE_DIR": cache}

    def compile_one(c_file: Path) -> None:
        # Beside the C file, for on Windows an import library is left there too.
        made = c_file.with_suffix(modules[c_file].suffix)
        subprocess.run([*command, c_file, "-o", made], env=environment, check=True)
        modules[c_file].parent.mkdir(parents=True, exist_ok=True)
        modules[c_file].write_bytes(made.read_bytes())

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(compile_one, modules))
