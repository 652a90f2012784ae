#!/usr/bin/env bash
# Has Mitsuba render references anew, and compares Pluck with them.
#
#     remake_references.sh                    those of all the tiny scenes
#     remake_references.sh SCENE.xml...       only these, which may be published scenes
#
# Further options go to bench/versus-mitsuba. veach-bidir takes --caustics --size 64 --max-spp 1048576.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
made=$(mktemp -d)
trap 'cp "$made"/*.exr "$here/references"; rm -r "$made"' EXIT
versus=("$here/../../../bench/versus-mitsuba" --references "$made")
if (($# == 0)); then
    # The scalar variant looks its filters up in a coarse table, which shows in single pixels.
    "${versus[@]}" --variant llvm_ad_rgb "$here"/scenes/filter-{tent,gaussian}.xml
    set -- "$here"/scenes/*.xml
fi
"${versus[@]}" "$@"
