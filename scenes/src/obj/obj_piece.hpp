// A stretch of an OBJ file, parsed without knowing what came before it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <vector>

#include <tiny_obj_loader.h>

#include <pluck/scenes/material.hpp>

#include "load/source.hpp"
#include "meshes/raw_mesh.hpp"
#include "obj/obj_cutter.hpp"

namespace pluck::scenes {

struct ObjPiece {
    struct Face {
        std::size_t line = 0;
        std::uint32_t corners = 0;
        /// How many of each the piece has before the face, for indices that count backwards.
        std::uint32_t positions = 0, uvs = 0, normals = 0;
    };

    /// Any but v, vt, vn and f.
    struct Statement {
        std::size_t line = 0, faces_before = 0;
        std::string keyword, rest;
    };

    std::vector<Vec3d> positions;
    /// Of the positions, up to the last that has one.
    std::vector<Rgb> colors;
    std::vector<Vec3f> normals;
    std::vector<Uv> uvs;
    std::vector<Face> faces;
    /// Of all faces in turn, as in the file; an absent index is 0.
    std::vector<tinyobj::index_t> corners;
    std::vector<Statement> statements;
    /// The InputError that ended the piece early, if any. What came before it is all here.
    std::exception_ptr fault;
};

ObjPiece parse_obj_piece(const Source& source, const ObjText& text);

}  // namespace pluck::scenes
