#include "formats/common/file_head.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include <pluck/error.hpp>

namespace pluck::scenes {
namespace {

/// What people pass by mistake, by its first bytes.
constexpr auto unsupported_signatures =
    std::to_array<std::pair<std::string_view, std::string_view>>({
        {"version https://git-lfs", "a Git LFS pointer, not the file itself; run 'git lfs pull'"},
        {"\x1F\x8B\x08", "compressed with gzip; unpack it first"},
        {"PK\x03\x04", "a ZIP archive; unpack it, or export as glTF, OBJ, PLY or STL"},
        {"BLENDER-v", "a Blender file; export it as glTF or OBJ"},
        {"BLENDER_v", "a Blender file; export it as glTF or OBJ"},
        {"ISO-10303-21", "a STEP file; export it as STL or OBJ"},
        {"\x89PNG", "an image, not a scene"},
        {"\xFF\xD8\xFF", "an image, not a scene"},
        {"<!DOCTYPE html", "a web page; download the raw file instead"},
        {"<!doctype html", "a web page; download the raw file instead"},
        {"<html", "a web page; download the raw file instead"},
    });

}  // namespace

std::string head_of(std::string_view bytes) {
    std::string head;
    text::decode(bytes.substr(0, head_size), text::detect_encoding(bytes), true, head);
    return head.erase(0, head.find_first_not_of(" \t\r\n"));
}

void reject_unsupported(const Source& source) {
    const std::string head = head_of(source.bytes);
    for (const auto& [signature, what] : unsupported_signatures) {
        if (source.bytes.starts_with(signature) || head.starts_with(signature)) {
            throw InputError(fmt::format("{}: is {}", source.name, what));
        }
    }
}

}  // namespace pluck::scenes
