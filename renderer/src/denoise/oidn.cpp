#include "denoise/oidn.hpp"

#include <memory>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>

namespace pluck::renderer::denoising {

Image denoise_with_oidn(const OidnLibrary& oidn, const Film& film) {
    constexpr int most_megabytes = 1024;  // of scratch memory; it works in tiles to keep to this
    using Owned = std::unique_ptr<void, void (*)(OidnLibrary::Handle)>;
    const Owned device(oidn.new_device(OidnLibrary::cpu_device), oidn.release_device);
    const auto check = [&] {
        const char* message = nullptr;
        if (oidn.get_device_error(device.get(), &message) == 0) return;
        throw Error(std::string("Open Image Denoise failed: ") + (message ? message : "no cause"));
    };
    oidn.set_device_int(device.get(), "numThreads", thread_count());
    oidn.set_device_bool(device.get(), "setAffinity", false);
    oidn.commit_device(device.get());
    check();

    Image color = film.image(), albedo, normal;
    const Owned filter(oidn.new_filter(device.get(), "RT"), oidn.release_filter);
    check();
    const auto share = [&](const char* name, Image& image) {
        const std::size_t pixel = image.channels() * sizeof(float);
        oidn.set_filter_image(filter.get(), name, image.values().data(), OidnLibrary::float3_format,
                              image.width(), image.height(), 0, pixel, pixel * image.width());
    };
    share("color", color);
    share("output", color);
    if (film.guides()) {
        share("albedo", albedo = film.image(Layer::albedo));
        share("normal", normal = film.image(Layer::normal));
    }
    oidn.set_filter_bool(filter.get(), "hdr", true);
    oidn.set_filter_int(filter.get(), "maxMemoryMB", most_megabytes);
    oidn.commit_filter(filter.get());
    oidn.execute_filter(filter.get());
    check();

    // It knows nothing of alpha, and lets a little light spill where nothing is.
    for (int y = 0; y < color.height() && film.transparent(); ++y) {
        for (int x = 0; x < color.width(); ++x) {
            if (color.alpha(x, y) == 0) color.set_rgb(x, y, {});
        }
    }
    return color;
}

}  // namespace pluck::renderer::denoising
