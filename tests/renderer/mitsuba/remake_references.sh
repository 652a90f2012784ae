#!/usr/bin/env bash
# Has Mitsuba render references anew, and compares Pluck with them.
#
#     remake_references.sh                    those of all the tiny scenes
#     remake_references.sh SCENE.xml...       only these, which may be published scenes
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
(($# > 0)) || set -- "$here"/scenes/*.xml
made=$(mktemp -d)
trap 'cp "$made"/*.exr "$here/references"; rm -r "$made"' EXIT
"$here/../../../bench/versus-mitsuba" --references "$made" "$@"
