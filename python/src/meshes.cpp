#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <utility>

#include <pluck/accel/topology.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/scene_loading.hpp>

#include "arrays.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

template <class T>
std::vector<T> copy_of(nb::handle array, Dtype dtype) {
    const std::span<const T> values = values_of<T>(array, dtype);
    return {values.begin(), values.end()};
}

Mesh make_mesh(nb::handle vertex_array, nb::handle triangle_array) {
    const Operand vertices(vertex_array, "vertices", Item::vector);
    vertices.require_axes(1, "of shape (n, 3)");
    auto triangles = copy_of<Triangle>(triangle_array, Dtype::int32);
    const WithoutGil released;
    std::vector<Vec3d> positions(vertices.shape().size());
    vertices.read_vectors(0, positions.size(), [&](std::size_t i, Vec3d p) { positions[i] = p; });
    try {
        return Mesh::from_positions(positions, std::move(triangles));
    } catch (const InputError& error) {
        throw InputError(std::string("vertices and triangles: ") + error.what());
    }
}

nb::tuple read_mesh(const nb::bytes& name, const SceneParameters& parameters) {
    const std::filesystem::path file = to_path(name);
    std::vector<std::string> notes;
    const Mesh mesh =
        without_gil([&] { return scenes::load_mesh_with_notes(file, parameters, notes); });
    return nb::make_tuple(mesh, to_texts(notes));
}

nb::object vertices_from(const Mesh& mesh, Vec3d origin) {
    const Output<Vec3d> vertices({mesh.vertices().size()});
    for (std::size_t i = 0; i < mesh.vertices().size(); ++i) {
        vertices[i] = origin + mesh.precise_vertex(i);
    }
    return vertices.result();
}

nb::object mesh_vertices(const Mesh& mesh) {
    return vertices_from(mesh, mesh.origin());
}

nb::object mesh_triangles(const Mesh& mesh) {
    return view_of(mesh.triangles().data(), {mesh.triangles().size(), 3}, Dtype::int32,
                   nb::find(mesh), false);
}

nb::object mesh_normals(const Mesh& mesh) {
    const Output<Vec3d> normals({mesh.triangles().size()});
    for (std::size_t i = 0; i < mesh.triangles().size(); ++i) normals[i] = mesh.normal(i);
    return normals.result();
}

nb::object mesh_bounds(const Mesh& mesh) {
    Box3d box;
    for (const Triangle& triangle : mesh.triangles()) {
        for (const std::uint32_t vertex : triangle) box.extend(mesh.precise_vertex(vertex));
    }
    const Output<Vec3d> bounds({2});
    bounds[0] = mesh.origin() + box.lower;
    bounds[1] = mesh.origin() + box.upper;
    return bounds.result();
}

std::size_t mesh_bytes(const Mesh& mesh) {
    return mesh.triangles().size_bytes() + mesh.vertices().size_bytes() +
           (mesh.has_doubles() ? mesh.vertices().size() * sizeof(Vec3d) : 0);
}

nb::tuple mesh_topology(const Mesh& mesh) {
    const Topology found = without_gil([&] { return topology_of(mesh); });
    return nb::make_tuple(found.closed, found.consistently_wound, found.open_edges,
                          found.non_manifold_edges, found.repeated_triangles, found.parts,
                          found.volume);
}

// The origin, the floats and the doubles, which between them bring back the very same mesh.
nb::tuple stored_vertices(const Mesh& mesh) {
    const auto [x, y, z] = mesh.origin();
    return nb::make_tuple(nb::make_tuple(x, y, z),
                          view_of(mesh.vertices().data(), {mesh.vertices().size(), 3},
                                  Dtype::float32, nb::find(mesh), false),
                          mesh.has_doubles() ? vertices_from(mesh, {}) : nb::none());
}

Mesh restore_mesh(double x, double y, double z, nb::handle floats, nb::handle doubles,
                  nb::handle triangles) {
    const Mesh mesh(copy_of<Vec3f>(floats, Dtype::float32),
                    copy_of<Triangle>(triangles, Dtype::int32), {x, y, z});
    return doubles.is_none() ? mesh : mesh.with_doubles(copy_of<Vec3d>(doubles, Dtype::float64));
}

}  // namespace

void bind_meshes(nb::module_& module) {
    nb::class_<Mesh>(module, "Mesh")
        .def("vertex_count", [](const Mesh& mesh) { return mesh.vertices().size(); })
        .def("bytes", mesh_bytes)
        .def("vertices", mesh_vertices)
        .def("triangles", mesh_triangles)
        .def("normals", mesh_normals)
        .def("bounds", mesh_bounds)
        .def("topology", mesh_topology)
        .def("scaled", &Mesh::scaled)
        .def("stored_vertices", stored_vertices);
    define(module, "make_mesh", make_mesh);
    define(module, "read_mesh", read_mesh);
    define(module, "restore_mesh", restore_mesh);
}

}  // namespace pluck::python
