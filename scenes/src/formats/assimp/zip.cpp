// The layout is that of PKWARE's APPNOTE, with ZIP64, which CAD programs use even for small files.
#include "formats/assimp/zip.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <filesystem>
#include <memory>
#include <new>

#include "formats/common/bytes.hpp"
#include "formats/common/format_error.hpp"
#include "text/percent.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

constexpr std::string_view zip_local_mark = "PK\3\4", zip_entry_mark = "PK\1\2";
constexpr std::string_view zip_end_mark = "PK\5\6", zip64_locator_mark = "PK\6\7";
constexpr std::size_t zip_local_size = 30, zip_entry_size = 46, zip64_locator_size = 20;
/// In a field of 32 bits: the value is among the ZIP64 fields.
constexpr std::uint32_t zip64_escape = 0xFFFF'FFFF;
constexpr std::uint16_t zip_stored = 0, zip_deflated = 8;

std::string_view zip_range(std::string_view bytes, std::uint64_t offset, std::uint64_t size) {
    if (offset > bytes.size() || size > bytes.size() - offset) {
        throw FormatError("is cut off or damaged: it is not a whole ZIP archive");
    }
    return bytes.substr(offset, size);
}

template <class T>
T zip_field(std::string_view bytes, std::uint64_t offset) {
    return load_bytes<T>(zip_range(bytes, offset, sizeof(T)).data(), std::endian::little);
}

std::uint64_t directory_offset(std::string_view bytes) {
    const std::size_t end = std::min(bytes.rfind(zip_end_mark), bytes.size());
    const auto offset = zip_field<std::uint32_t>(bytes, end + 16);
    if (end < zip64_locator_size) return offset;
    const std::string_view locator = bytes.substr(end - zip64_locator_size);
    if (!locator.starts_with(zip64_locator_mark)) return offset;
    return zip_field<std::uint64_t>(bytes, zip_field<std::uint64_t>(locator, 8) + 48);
}

/// The content of the extra field with the tag 1.
std::string_view zip64_fields(std::string_view extra) {
    while (extra.size() >= 4) {
        const std::string_view content = extra.substr(4, zip_field<std::uint16_t>(extra, 2));
        if (zip_field<std::uint16_t>(extra, 0) == 1) return content;
        extra.remove_prefix(4 + content.size());
    }
    return {};
}

std::string entry_key(std::string_view name) {
    std::string key = text::lower_case(text::percent_decoded(name));
    std::ranges::replace(key, '\\', '/');
    return std::filesystem::path('/' + key).lexically_normal().relative_path();
}

bool inflate_exactly(std::string_view packed, std::string& content) {
    const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    return libdeflate_deflate_decompress(inflater.get(), packed.data(), packed.size(),
                                         content.data(), content.size(),
                                         nullptr) == LIBDEFLATE_SUCCESS;
}

template <class... T>
void append_zip_fields(std::string& bytes, T... values) {
    static_assert(std::endian::native == std::endian::little);
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
}

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes, UnpackBudget& budget)
    : bytes_(bytes), budget_(budget) {
    for (std::uint64_t at = directory_offset(bytes); zip_range(bytes, at, 4) == zip_entry_mark;) {
        const std::string_view header = zip_range(bytes, at, zip_entry_size);
        const auto name =
            zip_range(bytes, at + header.size(), zip_field<std::uint16_t>(header, 28));
        at += header.size() + name.size();
        const auto extra = zip_range(bytes, at, zip_field<std::uint16_t>(header, 30));
        at += extra.size() + zip_field<std::uint16_t>(header, 32);

        std::size_t wide_fields = 0;
        const auto wide = [&](std::size_t offset) -> std::uint64_t {
            const auto narrow = zip_field<std::uint32_t>(header, offset);
            if (narrow != zip64_escape) return narrow;
            return zip_field<std::uint64_t>(zip64_fields(extra), 8 * wide_fields++);
        };
        entries_.emplace(entry_key(name),
                         Entry{wide(24), wide(20), wide(42), zip_field<std::uint32_t>(header, 16),
                               zip_field<std::uint16_t>(header, 10)});
    }
}

std::optional<std::string> ZipArchive::name_ending_in(std::string_view end) const {
    for (const auto& [name, entry] : entries_) {
        if (name.ends_with(end)) return name;
    }
    return std::nullopt;
}

std::optional<std::string> ZipArchive::read(std::string_view name) {
    const auto found = entries_.find(entry_key(name));
    if (found == entries_.end()) return std::nullopt;
    const auto [size, packed_size, offset, checksum, method] = found->second;
    budget_.claim(size, 1, text::excerpt(name));
    if (method != zip_stored && method != zip_deflated) {
        throw FormatError(text::excerpt(name) + " is compressed by another method than Deflate");
    }
    const std::string_view header = zip_range(bytes_, offset, zip_local_size);
    const std::uint64_t start = offset + header.size() + zip_field<std::uint16_t>(header, 26) +
                                zip_field<std::uint16_t>(header, 28);
    const std::string_view packed = zip_range(bytes_, start, packed_size);
    std::string content = method == zip_stored ? std::string(packed) : std::string(size, '\0');
    const bool is_whole =
        method == zip_stored ? size == packed_size : inflate_exactly(packed, content);
    if (!is_whole || libdeflate_crc32(0, content.data(), content.size()) != checksum) {
        throw FormatError(text::excerpt(name) + " is damaged or encrypted");
    }
    return content;
}

std::string zip_of(std::span<const std::pair<const char*, std::string_view>> entries) {
    using U16 = std::uint16_t;
    using U32 = std::uint32_t;
    constexpr U16 version = 20, none = 0;
    std::string archive, directory;
    for (const auto& [path, content] : entries) {
        const std::string_view name = path;
        if (archive.size() + content.size() >= zip64_escape - (1 << 16)) {
            throw FormatError("its models unpack to more than the limit of 4 GiB");
        }
        std::string shared;
        append_zip_fields(shared, version, none, zip_stored, U32{0},
                          U32{libdeflate_crc32(0, content.data(), content.size())},
                          U32(content.size()), U32(content.size()), U16(name.size()), none);
        append_zip_fields(directory.append(zip_entry_mark), version);
        append_zip_fields(directory.append(shared), none, none, none, U32{0}, U32(archive.size()));
        directory.append(name);
        archive.append(zip_local_mark).append(shared).append(name).append(content);
    }
    const auto offset = U32(archive.size());
    append_zip_fields(archive.append(directory).append(zip_end_mark), none, none,
                      U16(entries.size()), U16(entries.size()), U32(directory.size()), offset,
                      none);
    return archive;
}

}  // namespace pluck::scenes
