#!/usr/bin/env bash
# What release 1.0 stored opens whole: its checkpoints resume, and its shards merge.
# shellcheck source=tests/compatibility/release-1.0/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Each names its camera and its lights, or is a scene for which they are never chosen anew.
declare -A renders=(
    [lit]="lit.json"
    [unlit]="unlit.json --size 8x6"
    [cornell]="cornell --size 8x6 --guides --transparent"
    [obj]="cube.obj --size 8x6 --eye 3,2,5 --look-at 0,0,0 --up 0,1,0 --fov 20 --env 1,1,1"
    [gltf]="panels.gltf --size 8x6 --eye 0,0,12 --look-at 0,0,0 --up 0,1,0 --fov 40 --env 1,1,1"
    [ao]="lit.json --size 8x6 --integrator ao"
)

render() {
    local words
    read -ra words <<<"${renders[$1]}"
    pluck render "${words[@]}" "${@:2}" --quiet
}

if [[ $mode == --record ]]; then
    for name in "${!renders[@]}"; do
        render "$name" --spp 2 --checkpoint "$here/stored/$name.ckpt" -o "$here/stored/$name.exr"
    done
    for i in 0 1; do render lit --shard "$i/2" --guides -o "$here/stored/lit-$i.shard"; done
    pluck merge "$here"/stored/lit-?.shard -o merged.exr --normal "$here/stored/lit-normal.exr"
    exit
fi

cp "$here"/stored/* .
same() { pluck diff "$1" "$2" >/dev/null || fail "$1 differs from $2"; }

for name in "${!renders[@]}"; do
    pluck merge "$name.ckpt" -o "$name-merged.exr" --quiet
    same "$name-merged.exr" "$name.exr"

    # With nothing to add, the picture is that of the stored samples.
    render "$name" --spp 2 --checkpoint "$name.ckpt" -o "$name-kept.exr"
    same "$name-kept.exr" "$name.exr"

    cp "$here/stored/$name.ckpt" .
    render "$name" --spp 3 --checkpoint "$name.ckpt" -o "$name-more.exr" --json >summary.json
    jq -e '.resumed_spp == 2 and .spp == 3' summary.json >/dev/null ||
        fail "$name.ckpt did not resume: $(cat summary.json)"
done

# Another camera's samples are never mixed in, and the file stays as it was.
cp "$here/stored/lit.ckpt" .
status=0
render lit --spp 3 --fov 13 --checkpoint lit.ckpt -o other.exr 2>/dev/null || status=$?
((status == 2)) || fail "another camera's checkpoint gave status $status"
cmp lit.ckpt "$here/stored/lit.ckpt"

pluck merge lit-1.shard lit-0.shard -o merged.exr --normal normal.exr --quiet
same merged.exr lit.exr
same normal.exr lit-normal.exr
