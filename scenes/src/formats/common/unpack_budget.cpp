#include "formats/common/unpack_budget.hpp"

#include <fmt/format.h>

#include "formats/common/format_error.hpp"

namespace pluck::scenes {

void UnpackBudget::claim(std::uint64_t count, std::uint64_t bytes_each, std::string_view what) {
    const std::uint64_t left = allowance + max_ratio * file_bytes_ - claimed_;
    if (bytes_each > 0 && count > left / bytes_each) {
        const double total = double(claimed_) + double(count) * double(bytes_each);
        throw FormatError(fmt::format(
            "{} would unpack {} bytes to {:.0f} MiB; the limit is {} MiB and {} times the size",
            what, file_bytes_, total / (1 << 20), allowance >> 20, max_ratio));
    }
    claimed_ += count * bytes_each;
}

}  // namespace pluck::scenes
