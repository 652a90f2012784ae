#!/usr/bin/env bash
# Runs every command of release 1.0 with every flag. All that 1.0 gave must still be there.
# shellcheck source=tests/compatibility/release-1.0/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Runs a command, and notes its exit status and what the given filter makes of its output.
outline() {
    local filter=$1 status=0
    shift
    pluck "$@" >out.txt 2>>errors.txt || status=$?
    printf '%s\n' "$*" >line.txt
    { echo "status $status" && "$filter" <out.txt; } |
        sed "s/^/$1 $(cksum <line.txt | cut -d' ' -f1) /" >>outlines.txt
    echo "$1 $(cksum <line.txt | cut -d' ' -f1) is: pluck $*" >>lines.txt
}
nothing() { :; }
header() { head -n 1; }
keys() {
    jq -r 'paths as $p | ($p | map(if type == "number" then "[]" else . end) | join("."))
        + " " + (getpath($p) | type)' | sort -u
}
runs() { outline nothing "$@"; }
prints() { outline cat "$@"; }
csv() { outline header "$@"; }
json() { outline keys "$@" --json; }
wrote() { for file in "$@"; do [[ -s $file ]] || fail "$file was not written"; done; }

common=(--threads 1 --isa portable --quiet)
view=(--eye "3,2,5" --look-at "0,0,0" --up "0,1,0" --fov 30)
round_robin=(--leaf-size 2 --epsilon 1e-6 --keep-empty-nodes)
small=(--size 8x6 --spp 1)
traversals=(wide compact smits-mul-cls smits-dist smits-dsa plu-cls plu-dsa)
tests=(automatic scalar simd4 simd8 simd16)

runs --version
runs --help
runs help render
runs render -h
runs manual
for shell in bash zsh fish; do runs completion "$shell"; done
runs render missing.obj -o a.png
runs render cornell --no-such-option

json scenes -q
runs scenes --quiet
json info cube.obj "${common[@]}"
json info lit.json -q
runs info panels.gltf

json render cube.obj --output a.png "${small[@]}" "${view[@]}" "${common[@]}" --crop 1,1,4,4 \
    --transparent --exposure=-1 --tone-map aces --albedo albedo.exr --normal normal.pfm \
    --depth depth.png --heat-map heat.png --heat-scale 50 --integrator path --max-bounces 2 \
    --clamp 4 --seed 7 --aperture 0.1 --focus-distance 5 --env colors.png --env-scale 2 \
    --env-rotation 90 --builder round-robin "${round_robin[@]}"
wrote a.png albedo.exr normal.pfm depth.png heat.png
runs render cube.obj -o a.hdr --size 8 --spp 1 --integrator ao --ao-distance 1 --orthographic 3 -q
runs render cube.obj -o a.pfm "${small[@]}" --integrator whitted --env 1,1,1 --builder sbvh
runs render statue -o a.exr "${small[@]}" --triangles 1k --mesh cube.obj --builder sah
runs render lit.json -o b.png --time-limit 10m --spp 1 --checkpoint a.ckpt --tone-map reinhard \
    --checkpoint-interval 90
wrote a.hdr a.pfm a.exr b.png a.ckpt
for scene in cornell mirrors spheres color-box; do runs info "$scene"; done
for scene in maple pipes pipes-top pipes-front pipes-north pipes-inside; do
    runs render "$scene" -o a.png "${small[@]}" --triangles 1k
done

for i in 0 1; do runs render lit.json --shard "$i/2" --guides -o "$i.shard"; done
json merge 0.shard 1.shard --output merged.png --exposure 1 --tone-map clamp --quiet \
    --albedo m-albedo.png --normal m-normal.exr --depth m-depth.pfm
wrote merged.png m-albedo.png m-normal.exr m-depth.pfm
runs merge 0.shard -o merged.png -q

json diff colors.png heights.png --quiet
runs diff colors.png colors.png -q
runs diff colors.png heights.png --tolerance 0.5 --max-differing 1 --max-rmse 10 \
    --max-relative-mse 1e6 --min-psnr 0 --heat-map changes.png --heat-scale 1
runs diff colors.png heights.png -o more-changes.png --max-rmse 1e-6
wrote changes.png more-changes.png

json raycast cube.obj --rays rays.csv "${common[@]}" --builder round-robin "${round_robin[@]}"
for traversal in "${traversals[@]}"; do
    prints raycast cube.obj --rays - --traversal "$traversal" <rays.csv
done

json closest cube.obj --points points.csv "${common[@]}"
prints closest cube.obj --points points.csv --signed
prints closest cube.obj --points - --inside <points.csv
prints closest cube.obj --points points.csv --max-distance 1

picture=(--size 8x6 "${view[@]}")
json distance cube.obj cube.obj --poses poses.csv --smooth --solid --counters "${common[@]}"
csv distance cube.obj cube.obj --pose 3,0,0 --relative-error 0.1 --absolute-error 0.1 -q \
    --picture gap.png "${picture[@]}"
csv distance cube.obj cube.obj --pose 3,0,0,0,0,0,1 --counters
csv distance cube.obj cube.obj --pose 3,3,3
prints distance cube.obj cube.obj --pose 3,3,3 --max-distance 1
prints distance cube.obj cube.obj --poses - --closer-than 1 <poses.csv

json collide cube.obj cube.obj --poses poses.csv --smooth --solid --counters "${common[@]}"
json collide cube.obj cube.obj --poses poses.csv --pairs
csv collide cube.obj cube.obj --pose 0.5,0.5,0.5 --pairs --picture hit.png "${picture[@]}" -q
prints collide cube.obj cube.obj --poses poses.csv --pairs
prints collide cube.obj --self
prints collide cube.obj --self --pairs
for test in "${tests[@]}"; do
    prints collide cube.obj cube.obj --poses poses.csv --triangle-test "$test"
done
while read -r preset; do
    prints distance cube.obj cube.obj --pose 3,0,0 --closer-than 2.5 --preset "$preset" </dev/null
done <presets.txt
wrote gap.png hit.png

json bench traversal cube.obj --builder round-robin,sah --traversal mahovsky,wide --repeats 2 \
    --baseline sah/wide "${round_robin[@]}" "${small[@]}" --seed 1 --integrator path \
    --max-bounces 1 "${view[@]}" --chart traversal.svg "${common[@]}"
csv bench traversal statue --triangles 1k --mesh cube.obj --builder sbvh --traversal compact \
    "${small[@]}" --repeats 1 --csv -q
for query in collision distance; do
    json bench "$query" cube.obj cube.obj --poses poses.csv --preset ytterlid,larsson,terdiman \
        --triangle-test scalar,simd4 --repeats 2 --chart "$query.svg" "${common[@]}"
    csv bench "$query" --scenario spheres-1 --preset wide --frames 2 --repeats 1 --csv -q
done
runs bench collision cube.obj --first-contact --preset all --frames 2 --repeats 1
json bench memory cube.obj cube.obj --preset all --repeats 2 --chart memory.svg "${common[@]}"
csv bench memory --scenario knots-1 --preset wide --csv -q
wrote traversal.svg collision.svg distance.svg memory.svg

if [[ $mode == --record ]]; then
    cp outlines.txt "$here/outlines.txt"
elif grep -vxFf outlines.txt "$here/outlines.txt" >lost.txt; then
    fail "$(cat errors.txt)
Release 1.0 gave these lines, and this program does not:
$(cat lost.txt)
$(cut -d' ' -f1,2 lost.txt | grep -Ff - lines.txt)"
fi
