"""Installs the top-level folders under the one name `stackdbg`, with the hot loops compiled."""

from setuptools import find_packages, setup

from building.extensions import BuildHotLoops, hot_loops
from building.translation import ABI3

FOLDERS = ["cli", "dap", "debugger", "languages", "lsp", "themes", "tui"]

packages = find_packages(include=[*FOLDERS, *(f"{folder}.*" for folder in FOLDERS)])
setup(
    packages=[f"stackdbg.{package}" for package in packages],
    package_dir={f"stackdbg.{folder}": folder for folder in FOLDERS},
    package_data={"": ["py.typed", "*.pxd", "*.tcss", "bundled/*", "examples/**/*"]},
    ext_modules=hot_loops(),
    cmdclass={"build_ext": BuildHotLoops},
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if ABI3 else {},
)
