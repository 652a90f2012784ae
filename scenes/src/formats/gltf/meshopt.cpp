#include "formats/gltf/meshopt.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <fmt/format.h>

#include "formats/gltf/container.hpp"
#include "text/words.hpp"

namespace pluck::gltf {
namespace {

/// The library asserts that its arguments are in these ranges.
struct MeshoptMode {
    std::string_view name;
    int (*decode)(void*, std::size_t, std::size_t, const unsigned char*, std::size_t);
    std::size_t stride_step, max_stride, count_step;
};

struct MeshoptFilter {
    std::string_view name;
    void (*undo)(void*, std::size_t, std::size_t);
    std::size_t stride_step, max_stride;
};

const auto meshopt_modes = std::to_array<MeshoptMode>({
    {"ATTRIBUTES", meshopt_decodeVertexBuffer, 4, 256, 1},
    {"TRIANGLES", meshopt_decodeIndexBuffer, 2, 4, 3},
    {"INDICES", meshopt_decodeIndexSequence, 2, 4, 1},
});

const auto meshopt_filters = std::to_array<MeshoptFilter>({
    {"NONE", nullptr, 1, 256},
    {"OCTAHEDRAL", meshopt_decodeFilterOct, 4, 8},
    {"QUATERNION", meshopt_decodeFilterQuat, 8, 8},
    {"EXPONENTIAL", meshopt_decodeFilterExp, 4, 256},
#if MESHOPTIMIZER_VERSION >= 250
    {"COLOR", meshopt_decodeFilterColor, 4, 8},
#endif
});

[[noreturn]] void fail_as_too_new(const json::Value& place, std::string_view what) {
    place.fail(
        fmt::format("{} is unknown to meshoptimizer {}.{}, which Pluck was built with; export with "
                    "EXT_meshopt_compression, or without compression",
                    what, MESHOPTIMIZER_VERSION / 1000, MESHOPTIMIZER_VERSION % 1000 / 10));
}

template <class Table>
const auto& entry_named(const Table& table, const json::Value& name, std::size_t stride) {
    const auto entry = std::ranges::find(table, name.string(), &Table::value_type::name);
    if (entry == table.end()) fail_as_too_new(name, text::excerpt(name.string()));
    if (stride % entry->stride_step != 0 || stride > entry->max_stride) {
        name.fail(fmt::format("{} cannot have a byteStride of {}", entry->name, stride));
    }
    return *entry;
}

}  // namespace

std::string decode_meshopt(const json::Value& extension, std::string_view bytes,
                           scenes::UnpackBudget& budget) try {
    const std::size_t stride = extension.at("byteStride").integer(1, 256);
    const std::size_t count =
        extension.at("count").integer(0, std::numeric_limits<std::uint32_t>::max());
    const MeshoptMode& mode = entry_named(meshopt_modes, extension.at("mode"), stride);
    const json::Value* filter_name = extension.find("filter");
    const MeshoptFilter& filter =
        filter_name ? entry_named(meshopt_filters, *filter_name, stride) : meshopt_filters[0];
    if (count % mode.count_step != 0) extension.at("count").fail_expecting("a multiple of 3");
    budget.claim(count, stride, "it");

    std::string content(count * stride, '\0');
    const int status =
        mode.decode(content.data(), count, stride,
                    reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    // The first byte is 0xA0 plus the version for attributes, and -1 means a wrong first byte.
    if (status == -1 && (bytes[0] & 0xF0) == 0xA0 && mode.name == "ATTRIBUTES") {
        fail_as_too_new(extension, fmt::format("version {} of the encoding", bytes[0] & 0x0F));
    }
    if (status != 0) extension.fail("the compressed data is damaged");
    if (filter.undo) filter.undo(content.data(), count, stride);
    return content;
} catch (const FormatError& error) {
    extension.fail(error.what());
}

}  // namespace pluck::gltf
