# shellcheck shell=bash disable=SC2034
# Sourced by both scripts: leaves them in a scratch copy of files/, with `pluck` as a command.
set -euo pipefail
export LC_ALL=C

program=$(readlink -f "$1")
mode=${2-}
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$here"/files/* "$scratch"
cd "$scratch"

pluck() { "$program" "$@"; }

fail() {
    echo "$*" >&2
    exit 1
}
