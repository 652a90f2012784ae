// ZIP archives in memory. Debian 12's minizip misreads the sizes of ZIP64 entries, and is not used.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "formats/common/unpack_budget.hpp"

namespace pluck::scenes {

/// Throws FormatError. The arguments of the constructor must outlive it.
class ZipArchive {
public:
    ZipArchive(std::string_view bytes, UnpackBudget& budget);

    /// The least name with this end, which must be in lower case.
    std::optional<std::string> name_ending_in(std::string_view end) const;

    /// Nothing if there is no such entry. Letter case, the kind of slash, percent escapes and a
    /// leading "/" or "./" do not matter.
    std::optional<std::string> read(std::string_view name);

private:
    struct Entry {
        std::uint64_t size, packed_size, offset;
        std::uint32_t checksum;
        std::uint16_t method;
    };

    std::string_view bytes_;
    UnpackBudget& budget_;
    std::map<std::string, Entry> entries_;
};

/// An archive of these names and contents, not compressed. Throws FormatError beyond 4 GiB.
std::string zip_of(std::span<const std::pair<const char*, std::string_view>> entries);

}  // namespace pluck::scenes
