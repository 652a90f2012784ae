"""Writes one of obj_scenes.py's scenes as a file of Mitsuba 3's, which Pluck reads too."""
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from obj_scenes import BOUNCES, Material, Part, Setting, Vector


def commas(vector: Vector) -> str:
    return ", ".join(map(str, vector))


def plugin(tag: str, kind: str, *children: Element, **properties: object) -> Element:
    element = Element(tag, type=kind)
    element.extend(children)
    for name, value in properties.items():
        if isinstance(value, Element):
            value.set("name", name)
            element.append(value)
        elif isinstance(value, tuple):
            element.append(Element("rgb", name=name, value=commas(value)))
        elif isinstance(value, bool):
            element.append(Element("boolean", name=name, value=str(value).lower()))
        else:
            value_tag = {int: "integer", float: "float"}.get(type(value), "string")
            element.append(Element(value_tag, name=name, value=str(value)))
    return element


def bsdf(material: Material) -> Element:
    texture = plugin("texture", "bitmap", filename=material.texture)
    lobes = plugin("bsdf", "diffuse", reflectance=texture if material.texture else material.color)
    if (gloss := material.gloss()) > 0:
        mirror = plugin("bsdf", "roughconductor", distribution="ggx", alpha=material.alpha,
                        specular_reflectance=material.tint())
        lobes = mirror if gloss == 1 else plugin("bsdf", "blendbsdf", lobes, mirror, weight=gloss)
    return plugin("bsdf", "twosided", lobes)


def sensor(setting: Setting, long_side: int) -> Element:
    width, height = setting.frame(long_side)
    pose = Element("transform")
    pose.append(Element("lookat", origin=commas(setting.eye), target=commas(setting.look_at),
                        up="0, 1, 0"))
    film = plugin("film", "hdrfilm", plugin("rfilter", "box"), width=width, height=height)
    return plugin("sensor", "perspective", film, plugin("sampler", "independent"), to_world=pose,
                  fov=float(setting.fov), fov_axis="y")


def write_scene(file: Path, setting: Setting, parts: list[Part], long_side: int) -> Path:
    scene = Element("scene", version="3.0.0")
    scene.extend([plugin("integrator", "path", max_depth=BOUNCES + 1), sensor(setting, long_side)])
    if any(setting.sky):
        scene.append(plugin("emitter", "constant", radiance=setting.sky))
    if any(setting.sun):
        direction = Element("vector", value=commas(tuple(-x for x in setting.to_sun)))
        scene.append(plugin("emitter", "directional", direction=direction, irradiance=setting.sun))
    for part in parts:
        shape = plugin("shape", "obj", bsdf(part.material), filename=part.file, face_normals=True)
        if any(part.material.emission):
            shape.append(plugin("emitter", "area", radiance=part.material.emission))
        scene.append(shape)
    ElementTree.indent(scene)
    ElementTree.ElementTree(scene).write(file)
    return file
