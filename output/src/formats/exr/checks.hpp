// What OpenEXR would take on trust, and set memory aside for.
#pragma once

#include <ImfForward.h>
#include <ImfIO.h>

#include <cstdint>
#include <string_view>

#include "formats/bytes.hpp"

namespace pluck::output {

class ExrSource final : public Imf::IStream {
public:
    explicit ExrSource(std::string_view bytes) : Imf::IStream(""), bytes_(bytes) {}

    bool read(char* data, int size) override {
        position_ += slice(bytes_, position_, size).copy(data, size);
        return position_ < bytes_.size();
    }
    std::uint64_t tellg() override { return position_; }
    void seekg(std::uint64_t position) override { position_ = position; }

private:
    std::string_view bytes_;
    std::uint64_t position_ = 0;
};

/// Throws unless each attribute of each header lies within the file, and has the size it claims.
void check_exr_attributes(std::string_view bytes);

/// Throws InputError unless a file of `file_size` bytes could hold a part with this header.
void check_exr_sizes(const Imf::Header& header, std::size_t file_size);

/// The pixels from one corner to the other, both included.
inline std::int64_t exr_extent(int least, int most) {
    return std::int64_t{most} - least + 1;
}

}  // namespace pluck::output
