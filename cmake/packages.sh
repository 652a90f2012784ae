# shellcheck shell=bash disable=SC2034
# The Debian packages that Pluck is built from. Sourced by ./run and .ci/run.

program_packages=(
    g++ cmake ninja-build
    libtbb-dev libhwy-dev
    libstb-dev libopenexr-dev libwebp-dev libdeflate-dev liblcms2-dev
    libtinyobjloader-dev libtinygltf-dev libfast-float-dev
    libdraco-dev libmeshoptimizer-dev libassimp-dev libminizip-dev libpugixml-dev zlib1g-dev
    libfmt-dev nlohmann-json3-dev libcli11-dev
)
# The test tools, the peers of the benchmarks, and the optional MPI.
test_packages=(doctest-dev jq libembree-dev libfcl-dev libopenmpi-dev openmpi-bin)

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
