// libFuzzer's way into one target.
#include <cstddef>
#include <cstdint>

#include "targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    pluck::fuzz::PLUCK_FUZZ_TARGET({reinterpret_cast<const char*>(data), size});
    return 0;
}
