"""Makes a wheel for each platform in dist/, on any machine. `make wheels` runs it.

Its argument is a folder that holds Python 3.11 for each platform, under conda-forge's name for it.
"""

import re
import shutil
import subprocess
import sys
from os import environ
from pathlib import Path
from tempfile import TemporaryDirectory

from . import zig
from .translation import HOT_LOOPS, translate

# By conda-forge's name: Zig's name, and the wheel's tag.
_PLATFORMS = {
    "linux-64": ("x86_64-linux-gnu.2.17", "manylinux_2_17_x86_64"),
    "win-64": ("x86_64-windows-gnu", "win_amd64"),
    "osx-arm64": ("aarch64-macos.11.0", "macosx_11_0_arm64"),
    "osx-64": ("x86_64-macos.10.13", "macosx_10_13_x86_64"),
}
_DIST = Path("dist")


def main(pythons: Path) -> None:
    for old in [*_DIST.glob("stackdbg-*")]:
        old.unlink()
    with TemporaryDirectory() as name:
        scratch = Path(name)
        interpreted = _interpreted_wheel(scratch / "interpreted")
        c_files = translate(HOT_LOOPS, scratch)
        for platform, (triple, tag) in _PLATFORMS.items():
            prefix, is_windows = pythons / platform, "windows" in triple
            headers = prefix / ("include" if is_windows else "include/python3.11")
            contents = shutil.copytree(interpreted, scratch / platform)
            ending = ".pyd" if is_windows else ".abi3.so"
            modules = {
                c_file: contents / "stackdbg" / source.with_suffix(ending)
                for c_file, source in zip(c_files, HOT_LOOPS, strict=True)
            }
            zig.compile_modules(
                Path("build", "zig"), zig.Target(triple, [headers], prefix), modules
            )
            _pack(contents, f"cp311-abi3-{tag}")


def _interpreted_wheel(folder: Path) -> Path:
    """Unpacked. It is made from the sdist, which stays in dist/."""
    _run("build", "--quiet", "--outdir", folder, STACKDBG_COMPILER="none")
    _DIST.mkdir(exist_ok=True)
    shutil.move(next(folder.glob("*.tar.gz")), _DIST)
    shutil.unpack_archive(next(folder.glob("*.whl")), folder / "contents", "zip")
    return folder / "contents"


def _pack(contents: Path, tag: str) -> None:
    details = next(contents.glob("*.dist-info/WHEEL"))
    details.write_text(re.sub(r"Tag: .*", f"Tag: {tag}", details.read_text("utf-8")), "utf-8")
    _run("wheel", "pack", "--dest-dir", _DIST, contents)


def _run(*arguments: str | Path, **variables: str) -> None:
    subprocess.run([sys.executable, "-m", *arguments], env={**environ, **variables}, check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
