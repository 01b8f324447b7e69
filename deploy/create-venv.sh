#!/bin/sh
# Creates .venv with the Python given, or else the first one found that is 3.11 or later.
set -eu

# The versions that constraints.txt was tried on come first.
[ $# -gt 0 ] || set -- python3.13 python3.12 python3.11 python3 python python3.14

found=
for python in "$@"; do
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || continue
    found=$python
    if "$python" -c 'import ensurepip, venv' 2>/dev/null; then
        echo "Creating .venv with $("$python" --version) ..." >&2
        exec "$python" -m venv .venv
    fi
done

if [ -n "$found" ]; then
    echo "$found has no venv module. On Debian or Ubuntu: apt-get install python3-venv" >&2
else
    echo "Nirkh needs Python 3.11 or later, and none of these is one: $*" >&2
    echo "Install it, or name it: make run PYTHON=/path/to/python3.11" >&2
fi
exit 1
