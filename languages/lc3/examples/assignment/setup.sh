#!/usr/bin/env bash
# Gradescope runs this once, as it builds the autograder. It installs the stackdbg in the zip.
set -euo pipefail
root=${AUTOGRADER:-/autograder}

python=python3
if ! $python -c 'import ensurepip, sys; sys.exit(sys.version_info < (3, 11))'; then
    # stackdbg needs Python 3.11 or later, and Ubuntu 22.04 comes with 3.10.
    $python -c 'import sys; sys.exit(sys.version_info < (3, 11))' || python=python3.11
    apt-get update
    apt-get install -y "$python" "$python-venv" "$python-dev" gcc
fi

$python -m venv "$root/venv"
"$root/venv/bin/pip" install --quiet "$root"/source/stackdbg-*
"$root/venv/bin/stackdbg" --version
