// Joins the chunks of an OBJ file into one mesh, and checks its indices.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/common/raw_mesh.hpp"
#include "formats/obj/obj_chunk.hpp"

namespace pluck::scenes {

class ObjMesh {
public:
    ObjMesh(const Source& source, LoadContext& context) : source_(&source), context_(&context) {}

    /// These apply to the faces that are added next.
    std::uint32_t material = 0, smoothing_group = 0;

    /// Adds the vertices of the next chunk, which must last until its faces have all been added.
    void start_chunk(const ObjChunk& chunk);

    /// Adds the chunk's faces from where the last call ended, up to `end`.
    void add_faces(std::size_t end);

    std::size_t triangle_count() const { return raw_.triangles.size(); }

    /// Materials are left as the numbers that `material` had.
    Scene finish() &&;

private:
    /// One of the lists that corners point into. They may point ahead, so the check comes last.
    struct List {
        std::string_view item;
        std::size_t size = 0, size_before_chunk = 0;
        /// The largest index so far, counted from 1, and the line that first had it.
        std::size_t max_index = 0, max_index_line = 0;

        void add(std::size_t count) { size_before_chunk = std::exchange(size, size + count); }
    };

    void add_face(const ObjChunk::Face& face);
    /// Counts from 0, with `no_index` for an absent one. `before` is the face's count for the list.
    std::uint32_t resolve(int index, List& list, std::uint32_t before, std::size_t line);
    void check_max_index(const List& list) const;
    template <class T>
    void finish_attribute(const List& list, Attribute<T>& attribute);

    const Source* source_;
    LoadContext* context_;
    RawMesh raw_;
    List positions_{"vertex"}, normals_{"normal"}, uvs_{"texture coordinate"};
    /// Per triangle, once there is a second material.
    std::vector<std::uint32_t> triangle_materials_;
    std::uint32_t first_material_ = 0;
    bool warned_of_short_face_ = false;

    const ObjChunk* chunk_ = nullptr;
    std::size_t next_face_ = 0, next_corner_ = 0;
    /// The indices of the current face.
    std::vector<std::uint32_t> indices_;
};

}  // namespace pluck::scenes
