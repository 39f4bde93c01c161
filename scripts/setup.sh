#!/bin/sh
# Install the project, editable, into a virtual environment, with the system libraries that it needs.
# Usage: sh scripts/setup.sh [EXTRA]. A second run does only what is still missing or out of date.
set -eu
cd "$(dirname "$0")/.."

venv=${VENV:-.venv}
extra=${1:-}

say() { printf '%s\n' "$*" >&2; }
fail() { say "$@"; exit 1; }

# Fails, asking for no password, where there is no apt or no right to use it.
apt_install() {
    command -v apt-get >/dev/null || return 1
    if [ "$(id -u)" = 0 ]; then
        as_root=
    elif sudo -n true 2>/dev/null; then
        as_root="sudo -n"
    else
        return 1
    fi
    say "Installing system packages: $*"
    $as_root apt-get -qq update || say "apt-get update failed. Trying the package lists at hand."
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq install -y --no-install-recommends "$@" >/dev/null
}

recent() { "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; }

find_python() {
    for python in python3 python3.13 python3.12 python3.11 python3.14 python; do
        if recent "$python"; then return; fi
    done
    return 1
}

make_venv() {
    if [ -n "${PYTHON:-}" ]; then
        python=$PYTHON
        recent "$python" || fail "PYTHON=$python is not Python 3.11 or later."
    elif ! find_python; then
        # Ubuntu 22.04 keeps a python3.11 beside its older python3.
        { apt_install python3-venv && find_python; } || { apt_install python3.11-venv && find_python; } ||
            fail "Found no Python 3.11 or later. Install one, or name it: make PYTHON=/path/to/python3"
    fi
    if ! "$python" -c 'import ensurepip' 2>/dev/null; then
        package=$("$python" -c 'import sys; print("python%d.%d-venv" % sys.version_info[:2])')
        apt_install "$package" ||
            fail "$python cannot make a virtual environment. On Debian or Ubuntu: sudo apt-get install $package"
    fi
    if [ -n "$(ls -A "$venv" 2>/dev/null)" ] && [ ! -f "$venv/pyvenv.cfg" ]; then
        fail "$venv exists and is not a virtual environment. Name another folder: make VENV=FOLDER"
    fi
    say "Making $venv with $("$python" --version)"
    "$python" -m venv --clear "$venv"
}

venv_is_usable() {
    recent "$venv/bin/python" && [ -f "$venv/bin/pip" ] || return 1
    [ -z "${PYTHON:-}" ] || [ "$(home_of "$PYTHON")" = "$(home_of "$venv/bin/python")" ] || return 1
    # Its scripts hold absolute paths, so an environment does not survive a move.
    [ ! -f "$venv/.location" ] || [ "$(cat "$venv/.location")" = "$(cd "$venv" && pwd -P)" ]
}

home_of() { "$1" -c 'import sys; print(sys.base_prefix, sys.version)' 2>/dev/null; }

venv_is_usable || make_venv
(cd "$venv" && pwd -P >.location)

# A stamp says which checkout and which pyproject.toml an install came from.
wanted="$(pwd -P) $(cksum <pyproject.toml)"
if [ "$(cat "$venv/.installed$extra" 2>/dev/null)" != "$wanted" ]; then
    target=".${extra:+[$extra]}"
    say "Installing $target into $venv. The first time takes a minute or two."
    rm -f "$venv"/.installed*
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$target"
    printf '%s\n' "$wanted" | tee "$venv/.installed" >"$venv/.installed$extra"
fi

if [ "$extra" = dev ] && ! command -v ccx >/dev/null; then
    apt_install calculix-ccx ||
        say "The tests of exported decks will be skipped. On Debian or Ubuntu: sudo apt-get install calculix-ccx"
fi

if [ "$extra" = dev ] && ! command -v chromium >/dev/null && ! command -v google-chrome >/dev/null; then
    apt_install chromium ||
        say "The tests of reports in a browser will be skipped. On Debian: sudo apt-get install chromium"
fi

missing() { "$venv/bin/python" scripts/missing_libraries.py "$@"; }

packages=$(missing meshing pictures)
# shellcheck disable=SC2086  # one argument a package
[ -z "$packages" ] || apt_install $packages || true

packages=$(missing meshing pictures)
if [ -n "$packages" ]; then
    say "System libraries are missing. On Debian or Ubuntu: sudo apt-get install $packages"
    [ -z "$(missing meshing)" ] || fail "gmsh cannot load without them."
    say "Going on without them: with no display, matplotlib draws the pictures instead of pyvista."
fi
