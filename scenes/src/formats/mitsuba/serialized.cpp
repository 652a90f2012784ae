#include "formats/mitsuba/serialized.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <zlib.h>

#include <pluck/error.hpp>

#include "formats/common/bytes.hpp"
#include "formats/common/raw_mesh.hpp"

namespace pluck::mitsuba {
namespace {

constexpr std::uint16_t serialized_signature = 0x041C;
constexpr std::uint32_t has_normals = 0x1, has_uvs = 0x2, has_colors = 0x8, is_flat = 0x10,
                        has_doubles = 0x2000;

[[noreturn]] void refuse(const scenes::Source& source, std::string_view cause) {
    throw InputError(fmt::format("{}: {}", source.name, cause));
}

template <class T>
T little_endian(std::string_view bytes, std::size_t offset) {
    return scenes::load_bytes<T>(bytes.data() + offset, std::endian::little);
}

/// The numbers in a zlib stream, one after another.
class Inflater {
public:
    Inflater(const scenes::Source& source, std::string_view packed)
        : source_(source), packed_(packed) {
        if (inflateInit(&stream_) != Z_OK) throw std::bad_alloc();
    }
    ~Inflater() { inflateEnd(&stream_); }
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;

    template <class T>
    T next() {
        while (unread_.size() < sizeof(T)) {
            if (!refill()) refuse(source_, "the mesh ends before all that its header promises");
        }
        const T value = little_endian<T>(unread_, 0);
        unread_.remove_prefix(sizeof(T));
        return value;
    }

    /// Runs on to the stream's checksum, which alone shows most damage.
    void finish() {
        do unread_ = {};
        while (refill());
    }

private:
    /// False at the end of the stream.
    bool refill() {
        // Real meshes pack to a half or a tenth; deflate can reach a thousandth, with zeros.
        constexpr std::size_t max_growth = 100, free_bytes = 1 << 20, piece = 1 << 16;
        if (has_ended_) return false;
        if (stream_.total_out > free_bytes + max_growth * stream_.total_in) {
            refuse(source_, "the mesh unpacks to more than the limit of 100 times its size");
        }
        const std::size_t kept = unread_.size();
        buffer_ = std::string(unread_);
        buffer_.resize(kept + piece);
        const std::string_view input = packed_.substr(stream_.total_in, piece);
        stream_.next_in = const_cast<Bytef*>(reinterpret_cast<const Bytef*>(input.data()));
        stream_.avail_in = static_cast<uInt>(input.size());
        stream_.next_out = reinterpret_cast<Bytef*>(buffer_.data() + kept);
        stream_.avail_out = piece;
        const int status = inflate(&stream_, Z_NO_FLUSH);
        has_ended_ = status == Z_STREAM_END;
        if (status != Z_OK && !has_ended_) refuse(source_, "the mesh is damaged or cut off");
        unread_ = std::string_view(buffer_).substr(0, buffer_.size() - stream_.avail_out);
        return true;
    }

    const scenes::Source& source_;
    std::string_view packed_, unread_;
    std::string buffer_;
    z_stream stream_{};
    bool has_ended_ = false;
};

int version_at(const scenes::Source& source, std::uint64_t offset) {
    const std::string_view bytes = source.bytes;
    if (bytes.size() < 4 || offset > bytes.size() - 4 ||
        little_endian<std::uint16_t>(bytes, offset) != serialized_signature) {
        refuse(source, offset == 0 ? "is not a serialized mesh" : "its list of meshes is damaged");
    }
    const int version = little_endian<std::uint16_t>(bytes, offset + 2);
    if (version == 3 || version == 4) return version;
    refuse(source, fmt::format("has the version {}; Pluck reads 3 and 4", version));
}

/// The file ends with each mesh's offset, and then their number.
std::uint64_t offset_of(const scenes::Source& source, std::size_t index) {
    const std::size_t width = version_at(source, 0) == 4 ? 8 : 4, end = source.bytes.size() - 4;
    if (index == 0) return 0;
    const std::size_t count = little_endian<std::uint32_t>(source.bytes, end);
    if (count > end / width) refuse(source, "its list of meshes is damaged");
    if (index >= count) {
        refuse(source, fmt::format("has {} meshes, counted from 0, so no mesh {}", count, index));
    }
    const std::size_t entry = end - (count - index) * width;
    return width == 8 ? little_endian<std::uint64_t>(source.bytes, entry)
                      : little_endian<std::uint32_t>(source.bytes, entry);
}

}  // namespace

SerializedMesh read_serialized(const scenes::Source& source, std::size_t index,
                               scenes::LoadContext& context) {
    const std::uint64_t offset = offset_of(source, index);
    const bool has_name = version_at(source, offset) == 4;
    Inflater stream(source, source.bytes.substr(offset + 4));
    const auto flags = stream.next<std::uint32_t>();
    while (has_name && stream.next<char>() != 0) {
    }
    const auto vertices = stream.next<std::uint64_t>();
    const auto triangles = stream.next<std::uint64_t>();
    if (vertices > scenes::max_vertices) refuse(source, scenes::too_many_vertices);
    if (triangles > Mesh::max_triangles) refuse(source, scenes::too_many_triangles);

    // The lists grow as the data come, so a count that lies sets no memory aside.
    const auto real = [&] {
        const double value = flags & has_doubles ? stream.next<double>() : stream.next<float>();
        return std::clamp(value, -2 * double{Mesh::max_coordinate},
                          2 * double{Mesh::max_coordinate});
    };
    const auto single = [&] { return static_cast<float>(real()); };
    const auto light = [&] { return std::max(0.f, single()); };
    scenes::RawMesh raw;
    for (std::size_t i = 0; i < vertices; ++i) {
        const Vec3d p{real(), real(), real()};
        if (!std::ranges::all_of(std::array{p.x, p.y, p.z}, scenes::is_coordinate)) {
            refuse(source, fmt::format("vertex {} is not within the limit of 1e18", i));
        }
        raw.positions.push_back(p);
    }
    for (std::size_t i = 0; flags & has_normals && i < vertices; ++i) {
        raw.normals.values.push_back({single(), single(), single()});
    }
    for (std::size_t i = 0; flags & has_uvs && i < vertices; ++i) {
        raw.uvs.values.push_back({single(), single()});
    }
    for (std::size_t i = 0; flags & has_colors && i < vertices; ++i) {
        raw.colors.values.push_back({light(), light(), light()});
    }
    for (std::size_t i = 0; i < triangles; ++i) {
        for (std::uint32_t& corner : raw.triangles.emplace_back()) {
            corner = stream.next<std::uint32_t>();
            if (corner < vertices) continue;
            refuse(source, fmt::format("triangle {} uses vertex {} of {}", i, corner, vertices));
        }
    }
    stream.finish();
    return {std::move(to_scene(std::move(raw), source, context).shapes.front()),
            (flags & is_flat) != 0};
}

}  // namespace pluck::mitsuba
