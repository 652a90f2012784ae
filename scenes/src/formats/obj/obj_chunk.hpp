// A chunk of an OBJ file, parsed without knowing what came before it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include <tiny_obj_loader.h>

#include <pluck/scenes/material.hpp>

#include "formats/common/raw_mesh.hpp"
#include "formats/common/source.hpp"
#include "formats/obj/obj_splitter.hpp"

namespace pluck::scenes {

struct ObjChunk {
    struct Face {
        std::size_t line = 0;
        std::uint32_t corners = 0;
        /// How many of each the chunk has before the face, for indices that count backwards.
        std::uint32_t positions = 0, uvs = 0, normals = 0;
    };

    /// Any but v, vt, vn and f.
    struct Statement {
        std::size_t line = 0, faces_before = 0;
        std::string keyword, rest;
    };

    std::vector<Vec3d> positions;
    /// If asked for, the same again to the last bit.
    std::vector<Vec3d> precise_positions;
    /// Of the positions, up to the last that has one.
    std::vector<Rgb> colors;
    std::vector<Vec3f> normals;
    std::vector<Uv> uvs;
    std::vector<Face> faces;
    /// Of all faces in turn, as in the file; an absent index is 0.
    std::vector<tinyobj::index_t> corners;
    std::vector<Statement> statements;
    /// The InputError that ended the chunk early, if any. What came before it is all here.
    std::exception_ptr error;
};

ObjChunk parse_obj_chunk(const Source& source, const ObjText& text, bool keep_doubles);

}  // namespace pluck::scenes
