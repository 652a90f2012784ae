"""Builds one of obj_scenes.py's scenes in Blender."""
import importlib
import math
from typing import Any

from obj_scenes import Material, Part, Setting

bpy: Any = importlib.import_module("bpy")
mathutils: Any = importlib.import_module("mathutils")


def add_node(tree: Any, kind: str, *inputs: Any) -> Any:
    """Each input is a number, a colour or another node's output."""
    node = tree.nodes.new("ShaderNode" + kind)
    for socket, source in zip(node.inputs, inputs):
        if isinstance(source, bpy.types.NodeSocket):
            tree.links.new(source, socket)
        else:
            socket.default_value = (*source, 1) if isinstance(source, tuple) else source
    return node


def make_material(material: Material) -> Any:
    made = bpy.data.materials.new("material")
    made.cycles.emission_sampling = "FRONT"
    tree = made.node_tree
    tree.nodes.clear()

    def shader(kind: str, *inputs: Any) -> Any:
        return add_node(tree, kind, *inputs).outputs[0]

    color = material.color
    if material.texture:
        texture = add_node(tree, "TexImage")
        texture.image = bpy.data.images.load(str(material.texture), check_existing=True)
        color = texture.outputs["Color"]
    surface = shader("BsdfDiffuse", color)
    if material.gloss() > 0:
        mirror = shader("BsdfAnisotropic", material.tint(), math.sqrt(material.alpha))
        mirror.node.distribution = "GGX"
        surface = shader("MixShader", material.gloss(), surface, mirror)
    if any(material.emission):
        lit = shader("AddShader", surface, shader("Emission", material.emission))
        is_behind = add_node(tree, "NewGeometry").outputs["Backfacing"]
        surface = shader("MixShader", is_behind, lit, surface)
    add_node(tree, "OutputMaterial", surface)
    return made


def add_camera(scene: Any, setting: Setting) -> None:
    # It looks down its own -z; y is up in the scene and in the camera.
    z = (mathutils.Vector(setting.eye) - mathutils.Vector(setting.look_at)).normalized()
    x = mathutils.Vector([0, 1, 0]).cross(z).normalized()
    turn = mathutils.Matrix([x, z.cross(x), z]).inverted()
    bpy.ops.object.camera_add(location=setting.eye, rotation=turn.to_euler())
    scene.camera = bpy.context.object
    scene.camera.data.sensor_fit = "VERTICAL"
    scene.camera.data.angle_y = math.radians(setting.fov)


def add_daylight(scene: Any, setting: Setting) -> None:
    scene.world = bpy.data.worlds.new("sky")
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (*setting.sky, 1)
    if any(setting.sun):
        turn = mathutils.Vector(setting.to_sun).to_track_quat("Z")
        bpy.ops.object.light_add(type="SUN", rotation=turn.to_euler())
        sun = bpy.context.object.data
        sun.energy, sun.angle = max(setting.sun), 0
        sun.color = [value / sun.energy for value in setting.sun]


def build_scene(setting: Setting, parts: list[Part]) -> Any:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    for part in parts:
        bpy.ops.wm.obj_import(filepath=str(part.file), forward_axis="Y", up_axis="Z")
        bpy.context.object.data.materials.append(make_material(part.material))
    # As one object, they have one BVH rather than two levels.
    bpy.ops.object.select_all(action="SELECT")
    bpy.ops.object.join()
    bpy.ops.object.shade_flat()
    scene = bpy.context.scene
    add_camera(scene, setting)
    add_daylight(scene, setting)
    return scene
