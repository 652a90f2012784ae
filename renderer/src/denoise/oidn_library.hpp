// Finding Intel Open Image Denoise at run time, so that Pluck neither needs nor links it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace pluck::renderer::denoising {

/// The calls that Pluck makes to the library's C interface, in versions 1.4 and 2.
struct OidnLibrary {
    using Handle = void*;
    static constexpr int cpu_device = 1, float3_format = 3;

    Handle (*new_device)(int type);
    void (*set_device_bool)(Handle, const char* name, bool);
    void (*set_device_int)(Handle, const char* name, int);
    void (*commit_device)(Handle);
    int (*get_device_error)(Handle, const char** message);
    void (*release_device)(Handle);

    Handle (*new_filter)(Handle device, const char* type);
    void (*set_filter_image)(Handle, const char* name, void* pixels, int format, std::size_t width,
                             std::size_t height, std::size_t offset, std::size_t pixel_stride,
                             std::size_t row_stride);
    void (*set_filter_bool)(Handle, const char* name, bool);
    void (*set_filter_int)(Handle, const char* name, int);
    void (*commit_filter)(Handle);
    void (*execute_filter)(Handle);
    void (*release_filter)(Handle);
};

struct OidnSearch {
    std::optional<OidnLibrary> library;
    std::string failure;  ///< Why there is none, and what to do about it.
};

/// Searches on the first call. A library counts only if it can start a device on this processor.
const OidnSearch& find_oidn();

}  // namespace pluck::renderer::denoising
