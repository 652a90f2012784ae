"""Well-known OBJ models as scenes that Pluck, Mitsuba and Cycles all give the same meaning.

Each material keeps its colour texture, and is a mixture of a Lambertian lobe and a GGX mirror.
Vertex normals, bump maps, glass and repeated triangles are left out, as the three do not agree on
them.
"""
import math
import zlib
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

Vector = tuple[float, ...]
Corner = tuple[int, ...]  # Indices of a position and a UV, or 0 for none.

BOUNCES = 8
BLACK = (0.0, 0.0, 0.0)


@dataclass
class Setting:
    """A model, a view with y up and a vertical field, and the lights that the model lacks."""
    model: str
    shape: tuple[int, int]
    eye: Vector
    look_at: Vector
    fov: float
    sky: Vector = BLACK
    sun: Vector = BLACK  # Irradiance.
    to_sun: Vector = (0, 1, 0)
    lamps: list[Vector] = field(default_factory=list)  # The middles of squares that shine down.

    def frame(self, long_side: int) -> tuple[int, int]:
        scale = max(long_side // max(self.shape), 1)
        return self.shape[0] * scale, self.shape[1] * scale


SETTINGS = {
    "staircase": Setting("staircase/staircase.obj", (9, 16), (0.0324, 1.5267, 4.882),
                         (0.0248, 1.5718, 3.883), 58.5),
    "sponza": Setting("sponza-dabrovic/sponza.obj", (3, 2), (-12, 2, 0), (0, 4, 0), 60,
                      sky=(3, 3.6, 4.5), sun=(12, 11, 9), to_sun=(0.3, 1, 0.25)),
    "sibenik": Setting("sibenik/sibenik.obj", (3, 2), (-17, -12, 0), (0, -10, 0), 60,
                       sky=(3, 3.6, 4.5), sun=(12, 11, 9), to_sun=(0.3, 1, 1),
                       lamps=[(x, -6, z) for x in (-14, -8, -2, 4, 10) for z in (-2, 2)]),
}
LAMP_SIDE, LAMP_RADIANCE = 0.5, (240.0, 210.0, 160.0)


@dataclass
class Material:
    color: Vector = (0.8, 0.8, 0.8)
    texture: Path | None = None  # In place of the colour.
    specular: Vector = BLACK
    alpha: float = 0.25
    emission: Vector = BLACK
    is_glass: bool = False

    def gloss(self) -> float:
        """The mirror's share of the mixture."""
        return min(max(self.specular), 1)

    def tint(self) -> Vector:
        return tuple(value / max(self.specular) for value in self.specular)


@dataclass
class Part:
    """An OBJ file of triangles."""
    file: Path
    material: Material


def statements(file: Path) -> Iterator[tuple[str, list[str]]]:
    for line in file.read_text(errors="replace").splitlines():
        if words := line.partition("#")[0].split():
            yield words[0], words[1:]


def read_materials(file: Path) -> dict[str, Material]:
    files = {str(path.relative_to(file.parent)).lower(): path for path in file.parent.rglob("*")}
    materials: dict[str, Material] = {}
    material = Material()
    for keyword, words in statements(file):
        if keyword == "newmtl":
            material = materials[words[0]] = Material()
        elif member := {"Kd": "color", "Ks": "specular", "Ke": "emission"}.get(keyword):
            setattr(material, member, tuple(map(float, words)))
        elif keyword == "Ns":
            material.alpha = math.sqrt(2 / (float(words[0]) + 2))
        elif keyword == "map_Kd":
            material.texture = files[words[-1].lower()]
        elif keyword == "illum":
            material.is_glass = words[0] in ("4", "6", "7", "9")
    return materials


def jittered(position: list[str]) -> list[str]:
    """Parts faces that overlap in one plane, which Cycles lets shadow each other. Equal positions
    move alike, by up to 0.3 mm."""
    noise = zlib.crc32(" ".join(position).encode()).to_bytes(4, "little")
    return [f"{float(x) + (byte - 127.5) * 2e-6:.6f}" for x, byte in zip(position, noise)]


def write_part(file: Path, corners: list[Corner], lines: list[list[str]]) -> None:
    """Three corners make a triangle. They get UVs if all have them."""
    kinds = [kind for kind in range(2) if all(corner[kind] for corner in corners)]
    numbers = {corner: number for number, corner in enumerate(dict.fromkeys(corners), 1)}
    words = ["/".join([str(numbers[corner])] * len(kinds)) for corner in corners]
    with file.open("w") as out:
        for kind in kinds:
            out.writelines(lines[kind][corner[kind] - 1] for corner in numbers)
        out.writelines(f"f {a} {b} {c}\n" for a, b, c in zip(*[iter(words)] * 3))


def write_lamps(file: Path, middles: list[Vector]) -> Part:
    half = LAMP_SIDE / 2
    with file.open("w") as out:
        for first, (x, y, z) in zip(range(1, 4 * len(middles), 4), middles):
            for dx, dz in (-half, -half), (half, -half), (half, half), (-half, half):
                out.write(f"v {x + dx} {y} {z + dz}\n")
            out.write(f"f {first} {first + 1} {first + 2}\nf {first} {first + 2} {first + 3}\n")
    return Part(file, Material(color=BLACK, emission=LAMP_RADIANCE))


def split_by_material(setting: Setting, data: Path, folder: Path) -> list[Part]:
    model = (data / setting.model).resolve()
    materials = read_materials(model.with_suffix(".mtl"))
    lines: list[list[str]] = [[], []]
    corners: dict[str, list[Corner]] = defaultdict(list)
    seen: set[frozenset[str]] = set()
    name = ""

    def read_corner(word: str) -> Corner:
        indices = (int(text or 0) for text in (word + "/").split("/"))
        return tuple(i if i >= 0 else len(known) + 1 + i for i, known in zip(indices, lines))

    for keyword, words in statements(model):
        if keyword == "v":
            lines[0].append(f"v {' '.join(jittered(words))}\n")
        elif keyword == "vt":
            lines[1].append(f"vt {' '.join(words)}\n")
        elif keyword == "usemtl":
            name = words[0]
        elif keyword == "f":
            first, *rest = map(read_corner, words)
            for second, third in zip(rest, rest[1:]):
                place = frozenset(lines[0][corner[0] - 1] for corner in (first, second, third))
                if place not in seen:
                    seen.add(place)
                    corners[name] += first, second, third

    parts = [write_lamps(folder / "lamps.obj", setting.lamps)] if setting.lamps else []
    for name, own in corners.items():
        material = materials.get(name, Material())
        if not material.is_glass:
            parts.append(Part(folder / f"part-{len(parts)}.obj", material))
            write_part(parts[-1].file, own, lines)
    return parts
