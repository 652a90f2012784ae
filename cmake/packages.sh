# shellcheck shell=bash disable=SC2034
# The Debian packages that Pluck is built from, and how they and Python's are installed. Sourced by
# ./run, .ci/run and the scripts in bench/.

program_packages=(
    g++ cmake ninja-build
    libtbb-dev libhwy-dev
    libstb-dev libopenexr-dev libwebp-dev libdeflate-dev liblcms2-dev
    libtinyobjloader-dev libtinygltf-dev libfast-float-dev
    libdraco-dev libmeshoptimizer-dev libassimp-dev libminizip-dev libpugixml-dev zlib1g-dev
    libfmt-dev nlohmann-json3-dev libcli11-dev
)
# The test tools, the peers of the benchmarks, and the optional MPI.
test_packages=(doctest-dev jq libembree-dev libfcl-dev libopenmpi-dev openmpi-bin python3-dev)

# Installs those of its arguments that are missing. Without apt it leaves CMake to look for them.
install_packages() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
    local installed package missing=() as_root=()
    installed=$(dpkg-query --show --showformat='${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    echo "Installing ${missing[*]}" >&2
    if ((EUID != 0)); then as_root=(sudo); fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    if ((EUID == 0)) || command -v sudo >/dev/null; then
        # One unreachable source fails the update, yet the others may have all that is needed.
        "${apt[@]}" update >&2 || true
        "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2 && return 0
    fi
    echo "Cannot install the packages. As root, run: apt-get install ${missing[*]}" >&2
    return 1
}

# make_venv FOLDER REQUIREMENTS: a Python environment with those packages, made anew if they changed.
make_venv() {
    local venv=$1 requirements=$2
    cmp -s "$requirements" "$venv/requirements.txt" && return 0
    echo "Installing the packages of $requirements in $venv" >&2
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv || return 1
    python3 -m venv --clear "$venv" &&
        "$venv/bin/pip" install --quiet --disable-pip-version-check --no-compile \
            --requirement "$requirements" >&2 &&
        cp "$requirements" "$venv/requirements.txt"
}
