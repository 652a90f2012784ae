"""Mitsuba 3 itself, with the few changes that it needs to open published scenes."""
import importlib
import math
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from agreement import CELLS, Rect
from program import Picture

mi: Any = importlib.import_module("mitsuba")
mi.set_variant("scalar_rgb")
mi.set_log_level(mi.LogLevel.Error)
PLUGIN_FOLDERS = mi.FileResolver(mi.file_resolver())
SUN_DIAMETER = 0.5358  # In degrees.
VARIANTS = ["scalar_rgb", "llvm_ad_rgb"]
Z_UP_TO_Y_UP = '<transform name="to_world"><rotate x="1" angle="-90"/></transform>'


def read_picture(file: Path) -> Picture:
    return np.array(mi.Bitmap(str(file)), dtype=np.float64)[..., :3]


def write_picture(file: Path, picture: Picture) -> None:
    mi.Bitmap(picture.astype(np.float32)).write(str(file))


def replace(props: Any, name: str, value: object) -> None:
    props.remove_property(name)
    props[name] = value


def upgrade(node: Any) -> None:
    """What Mitsuba's own upgrade of old scenes leaves undone, and integrators that it lacks."""
    props = node.props
    plugin = props.plugin_name()
    if node.type == mi.ObjectType.Integrator and plugin not in ("direct", "volpath", "volpathmis"):
        props.set_plugin_name("path")
    if plugin == "ldrfilm":
        props.set_plugin_name("hdrfilm")
    if plugin == "bitmap" and props.get("filter_type", "") in ("trilinear", "ewa"):
        replace(props, "filter_type", "bilinear")
    if plugin == "bitmap" and props.get("gamma", 0) == 1:
        replace(props, "raw", True)
    if plugin == "sunsky" and "sun_radius_scale" in props:
        props["sun_aperture"] = SUN_DIAMETER * props["sun_radius_scale"]
        props.remove_property("sun_radius_scale")


def shrink_film(props: Any, long_side: int) -> None:
    """Keeps its shape exactly. Samples beyond the edge count, as they do in Pluck."""
    width, height = props.get("width", 768), props.get("height", 576)
    divisor = math.gcd(width, height)
    multiple = max(min(divisor, long_side * divisor // max(width, height)),
                   math.ceil(CELLS * divisor / min(width, height)))
    replace(props, "width", width // divisor * multiple)
    replace(props, "height", height // divisor * multiple)
    replace(props, "sample_border", True)


def parse(file: Path, parameters: dict[str, str], long_side: int, sampler: str) -> tuple[Any, Any]:
    """Returns the parser's configuration, and the upgraded scene."""
    config = mi.parser.ParserConfig(mi.variant())
    config.unused_properties = mi.LogLevel.Warn
    resolver = mi.FileResolver(PLUGIN_FOLDERS)
    resolver.prepend(str(file.parent.resolve()))
    mi.set_file_resolver(resolver)
    state = mi.parser.parse_file(config, str(file), **parameters)
    mi.parser.transform_upgrade(config, state)
    for index in range(len(state.nodes)):
        node = mi.parser.SceneNode(state.nodes[index])
        upgrade(node)
        if node.type == mi.ObjectType.Film:
            shrink_film(node.props, long_side)
        if node.type == mi.ObjectType.Sampler:
            node.props.set_plugin_name(sampler)
        state.nodes[index] = node
    return config, state


def write_upgraded(source: Path, long_side: int, file: Path) -> None:
    """As version 3, so that Pluck too renders it with that version's textures and sun."""
    _, state = parse(source, {}, long_side, "independent")
    scene = ElementTree.fromstring(mi.parser.write_string(state))
    if scene.attrib["version"].startswith("0."):
        for sky in scene.findall("emitter[@type='sunsky']"):
            sky.append(ElementTree.fromstring(Z_UP_TO_Y_UP))
    scene.set("version", "3.0.0")
    scene.insert(0, ElementTree.Element("path", value=str(source.parent.resolve())))
    ElementTree.ElementTree(scene).write(file)


class Peer:
    """One scene, loaded once. Every sampler is unbiased, and `multijitter` converges soonest."""

    def __init__(self, file: Path, parameters: dict[str, str], long_side: int, variant: str,
                 sampler: str = "multijitter") -> None:
        mi.set_variant(variant)
        config, state = parse(file, parameters, long_side, sampler)
        self.max_depth = next((node.props.get("max_depth", -1) for node in state.nodes
                               if node.type == mi.ObjectType.Integrator), -1)
        mi.parser.transform_all(config, state)
        self.scene = mi.parser.instantiate(config, state)
        self.integrator = self.scene.integrator() or mi.load_dict({"type": "path"})
        sensor = self.scene.sensors()[0]
        self.settings = mi.traverse(sensor)
        self.width, self.height = sensor.film().size()

    def render(self, rect: Rect, spp: int, seed: int, integrator: Any = None) -> Picture:
        self.settings["film.crop_offset"] = mi.ScalarPoint2u(rect[:2])
        self.settings["film.crop_size"] = mi.ScalarVector2u(rect[2:])
        self.settings.update()
        integrator = integrator or self.integrator
        picture = mi.render(self.scene, integrator=integrator, spp=spp, seed=seed)
        return np.array(picture, dtype=np.float64)[..., :3]
