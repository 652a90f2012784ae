"""The scenes of false_alarms.py. Each takes a factor for the colour of its red wall."""
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]


def red(factor: float) -> Json:
    return {"base_color": [factor * value for value in (0.63, 0.065, 0.05)]}


def room(wall: float, lamp_size: float, contents: list[Json]) -> Json:
    white, green = {"base_color": 0.72}, {"base_color": [0.14, 0.45, 0.09]}
    lamp = {"base_color": 0, "emission": 1.6 / lamp_size**2}
    walls = [(white, [0, 0, 0], [0, -1, 0]), (white, [180, 0, 0], [0, 1, 0]),
             (white, [90, 0, 0], [0, 0, -1]), (red(wall), [0, 0, -90], [-1, 0, 0]),
             (green, [0, 0, 90], [1, 0, 0])]
    objects: list[Json] = [{"mesh": "square", "material": material, "rotate": turn, "translate": at}
                           for material, turn, at in walls]
    objects.append({"mesh": "square", "material": lamp, "scale": lamp_size,
                    "rotate": [180, 0, 0], "translate": [0, 0.998, 0]})
    return {"version": 1, "camera": {"eye": [0, 0, 3.9], "fov": 39}, "environment": {"color": 0},
            "objects": objects + contents}


def box(wall: float) -> Json:
    """Matte blocks under a lamp that a PNG clips."""
    return room(wall, 0.22, [
        {"mesh": "cube", "material": {"base_color": 0.72}, "scale": [0.3, height, 0.3],
         "rotate": [0, turn, 0], "translate": [x, height - 1, z]}
        for height, turn, x, z in [(0.6, 17, -0.33, -0.3), (0.3, -17, 0.33, 0.35)]])


def caustics(wall: float) -> Json:
    """Glass and a mirror under a small lamp: fireflies on every wall."""
    return room(wall, 0.1, [
        {"mesh": "sphere", "material": {"base_color": 1, "roughness": 0, kind: 1}, "scale": 0.35,
         "translate": [x, -0.649, z]}
        for kind, x, z in [("transmission", 0.42, 0.3), ("metallic", -0.42, -0.3)]])


def outdoors(wall: float) -> Json:
    """A sky without noise, and sunlit ground on the edge of clipping."""
    return {"version": 1, "camera": {"eye": [1.5, 1.2, 5], "look_at": [0, 0.8, 0], "fov": 40},
            "environment": {"color": [0.35, 0.45, 0.65]},
            "lights": [{"type": "sun", "direction": [1, -1.3, -0.7], "intensity": 3.2}],
            "objects": [
                {"mesh": "square", "material": {"base_color": 0.75}, "scale": 100},
                {"mesh": "cube", "material": red(wall), "scale": [0.8, 0.8, 0.05],
                 "translate": [-0.6, 0.8, -0.5]},
                {"mesh": "sphere", "scale": 0.5, "translate": [0.9, 0.5, 0.5],
                 "material": {"base_color": [1, 0.77, 0.34], "metallic": 1, "roughness": 0.4}}]}


SCENES: dict[str, Callable[[float], Json]] = {"box": box, "caustics": caustics,
                                              "outdoors": outdoors}
