// Whether a JPEG's segments define all that its picture is made from. stb does not ask: it would
// decode from memory that was never written, or write beyond its tables.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace pluck::output {

/// Takes the segments in the file's order, without their markers and lengths. Throws InputError.
class JpegStructure {
public:
    void add_frame(std::string_view segment, bool progressive, std::size_t file_size);
    void add_huffman_tables(std::string_view segment);
    void add_quantization_tables(std::string_view segment);
    void set_restart_interval(std::string_view segment);
    void add_scan(std::string_view segment);
    void add_restart() { --restarts_due_; }

    /// At the end of the image.
    void check_complete() const;

    std::size_t component_count() const { return components_.size(); }

private:
    struct Component {
        std::uint32_t id, quantization_table;
        int blocks_across, blocks_down;  // in a minimum coded unit
        bool has_dc_scan = false;
    };

    /// The minimum coded units of a scan of one component, or of several if that is null.
    std::int64_t unit_count(const Component* alone) const;
    void check_restarts() const;

    std::vector<Component> components_;
    int width_ = 0, height_ = 0, scan_count_ = 0;
    bool progressive_ = false;
    /// By the byte that names a table: its class in the upper half, and its number in the lower.
    std::bitset<256> huffman_tables_, quantization_tables_;
    std::int64_t restart_interval_ = 0, restarts_due_ = 0;
};

}  // namespace pluck::output
