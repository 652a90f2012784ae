// Pluck's side of versus_fcpw.py, which loads it with ctypes: a C++ loop of one call a point.
#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <exception>

#include <pluck/accel/closest_point.hpp>
#include <pluck/scenes/load.hpp>

using pluck::ProximityTree;

extern "C" {

/// Null, after a message, if the file cannot be read.
ProximityTree* open_tree(const char* path) try {
    return new ProximityTree(pluck::load_mesh(path));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return nullptr;
}

void close_tree(const ProximityTree* tree) {
    delete tree;
}

std::size_t triangle_count(const ProximityTree* tree) {
    return tree->mesh().triangles().size();
}

/// Three for each triangle. Like the points below, they are relative to the mesh's origin.
void copy_corners(const ProximityTree* tree, pluck::Vec3f* corners) {
    for (std::size_t i = 0; i < triangle_count(tree); ++i) {
        std::ranges::copy(tree->mesh().corners(i), corners + 3 * i);
    }
}

void find_distances(const ProximityTree* tree, const pluck::Vec3d* points, std::size_t count,
                    double* distances) {
    const pluck::Vec3d origin = tree->mesh().origin();
    for (std::size_t i = 0; i < count; ++i) {
        distances[i] = closest_point(*tree, origin + points[i]).distance;
    }
}

}  // extern "C"
