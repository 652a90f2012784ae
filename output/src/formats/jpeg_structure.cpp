// The segments are those of ITU-T T.81, annex B.
#include "formats/jpeg_structure.hpp"

#include <algorithm>
#include <numeric>

#include "formats/formats.hpp"

namespace pluck::output {
namespace {

std::uint32_t take_jpeg_byte(std::string_view& segment) {
    return big_endian(take(segment, 1), 0, 1);
}

void require_of_jpeg(bool holds, std::string_view otherwise) {
    if (!holds) throw InputError(fmt::format("the JPEG {}", otherwise));
}

std::int64_t rounded_up_quotient(std::int64_t dividend, std::int64_t divisor) {
    return (dividend + divisor - 1) / divisor;
}

}  // namespace

void JpegStructure::add_frame(std::string_view segment, bool progressive, std::size_t file_size) {
    require_of_jpeg(components_.empty(), "has more than one frame");
    if (take_jpeg_byte(segment) != 8) throw InputError("is a 12-bit JPEG, which is not supported");
    progressive_ = progressive;
    height_ = static_cast<int>(big_endian(take(segment, 2), 0, 2));
    width_ = static_cast<int>(big_endian(take(segment, 2), 0, 2));
    // A block of 64 pixels takes a bit at least, and one of a subsampled channel covers more.
    check_claimed_size(width_, height_, file_size, 2 * 64 * 8);
    components_.resize(take_jpeg_byte(segment));
    for (Component& component : components_) {
        component.id = take_jpeg_byte(segment);
        const auto sampling = static_cast<int>(take_jpeg_byte(segment));
        component.blocks_across = sampling / 16;
        component.blocks_down = sampling % 16;
        component.quantization_table = take_jpeg_byte(segment);
        require_of_jpeg(component.blocks_across * component.blocks_down > 0, "has a damaged frame");
    }
}

void JpegStructure::add_huffman_tables(std::string_view segment) {
    while (!segment.empty()) {
        huffman_tables_.set(take_jpeg_byte(segment));
        const std::uint8_t* counts = unsigned_bytes(take(segment, 16));
        const int symbols = std::accumulate(counts, counts + 16, 0);
        require_of_jpeg(symbols <= 256, "has a damaged Huffman table");
        take(segment, symbols);
    }
}

void JpegStructure::add_quantization_tables(std::string_view segment) {
    while (!segment.empty()) {
        const std::uint32_t name = take_jpeg_byte(segment);
        quantization_tables_.set(name % 16);
        take(segment, name < 16 ? 64 : 128);
    }
}

void JpegStructure::set_restart_interval(std::string_view segment) {
    restart_interval_ = big_endian(segment, 0, 2);
}

void JpegStructure::add_scan(std::string_view segment) {
    constexpr int max_scans = 256;  // each is a pass over all pixels, and may take but a few bytes
    if (++scan_count_ > max_scans) {
        throw InputError(fmt::format("the JPEG has more scans than the limit of {}", max_scans));
    }
    check_restarts();
    const std::size_t count = take_jpeg_byte(segment);
    require_of_jpeg(count > 0, "has a damaged scan");
    std::string_view selectors = take(segment, 2 * count);
    const bool codes_ac = !progressive_ || big_endian(segment, 0, 1) > 0;
    const bool begins_dc = big_endian(segment, 0, 1) == 0 && big_endian(segment, 2, 1) < 16;

    auto component = components_.end();
    while (!selectors.empty()) {
        component = std::ranges::find(components_, take_jpeg_byte(selectors), &Component::id);
        require_of_jpeg(component != components_.end(), "has a scan of no known component");
        const std::uint32_t tables = take_jpeg_byte(selectors);
        require_of_jpeg((!begins_dc || huffman_tables_[tables / 16]) &&
                            (!codes_ac || huffman_tables_[16 + tables % 16]),
                        "lacks a Huffman table that it uses");
        require_of_jpeg(quantization_tables_[component->quantization_table],
                        "lacks a quantization table that it uses");
        component->has_dc_scan |= begins_dc;
    }
    if (restart_interval_ == 0) return;
    restarts_due_ = (unit_count(count == 1 ? &*component : nullptr) - 1) / restart_interval_;
}

void JpegStructure::check_complete() const {
    require_of_jpeg(scan_count_ > 0, "holds no picture");
    require_of_jpeg(std::ranges::all_of(components_, &Component::has_dc_scan),
                    "has no pixels for one of its components");
    check_restarts();
}

std::int64_t JpegStructure::unit_count(const Component* alone) const {
    const auto along = [&](std::int64_t pixels, int Component::* blocks) {
        const int most = std::ranges::max(components_, {}, blocks).*blocks;
        return rounded_up_quotient(pixels * (alone ? alone->*blocks : 1), 8 * most);
    };
    return along(width_, &Component::blocks_across) * along(height_, &Component::blocks_down);
}

void JpegStructure::check_restarts() const {
    require_of_jpeg(restarts_due_ <= 0, "has a scan that is cut off");
}

}  // namespace pluck::output
