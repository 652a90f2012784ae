#include "images.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/exposure.hpp>
#include <pluck/internal/image_names.hpp>
#include <pluck/internal/regression.hpp>
#include <pluck/output/tone_map.hpp>

#include "arrays.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

using Limits = std::map<std::string, double>;

nb::tuple read_image_file(const nb::bytes& name) {
    const std::filesystem::path file = to_path(name);
    std::vector<std::string> warnings;
    Image image = without_gil([&] { return read_image(file, warnings); });
    return nb::make_tuple(to_array(std::move(image)), to_texts(warnings));
}

void write_image_file(const nb::bytes& name, nb::handle array, float exposure, int curve) {
    const std::filesystem::path file = to_path(name);
    Image image = to_image(array);
    const WithoutGil released;
    if (is_display_format(image_format(file))) {
        image = tone_map(std::move(image), {exposure, static_cast<ToneCurve>(curve)});
    }
    write_image(file, image);
}

float metered_exposure(nb::handle array) {
    const Image image = to_image(array);
    return without_gil([&] { return meter_exposure(image); });
}

// The measures, whether they keep the limits, and what noise does not explain if that was asked.
nb::tuple compare(nb::handle image, nb::handle reference, bool hdr, const Limits& limits) {
    const auto limit = [&](const char* name) {
        const auto found = limits.find(name);
        return found == limits.end() ? std::nullopt : std::optional(found->second);
    };
    const Criteria criteria{.tolerance = limits.at("tolerance"),
                            .max_differing = limit("max_differing"),
                            .max_rmse = limit("max_rmse"),
                            .max_relative_mse = limit("max_relative_mse"),
                            .min_psnr = limit("min_psnr"),
                            .max_flip = limit("max_flip"),
                            .false_alarm_rate = limit("false_alarm_rate"),
                            .always_flip = true};
    const ImagePair pair{to_image(image), to_image(reference),
                         hdr ? DynamicRange::high : DynamicRange::low};
    const Comparison comparison = without_gil([&] { return judge({}, pair, criteria); });
    if (!comparison.measures) throw InputError(comparison.problem);
    const Measures& found = *comparison.measures;
    const bool has_changed = found.change && found.change->found();
    return nb::make_tuple(
        nb::make_tuple(found.rmse, found.psnr, found.relative_mse, found.max_error,
                       nb::make_tuple(found.max_error_y, found.max_error_x), found.differing_pixels,
                       found.differing_share, *found.flip),
        comparison.matches(), has_changed ? describe(*found.change) : "");
}

nb::object heat_map(nb::handle image, nb::handle reference) {
    return to_array(difference_map(to_image(image), to_image(reference)));
}

}  // namespace

nb::object to_array(Image image) {
    Shape shape{static_cast<std::size_t>(image.height()), static_cast<std::size_t>(image.width())};
    if (image.channels() > 1) shape.add_axis(image.channels());
    auto* const kept = new Image(std::move(image));
    const nb::capsule owner(kept, [](void* owned) noexcept { delete static_cast<Image*>(owned); });
    return view_of(kept->values().data(), shape, Dtype::float32, owner, true);
}

Image to_image(nb::handle array) {
    const auto values = values_of<float>(array);
    const nb::object shape = array.attr("shape");
    const auto height = nb::cast<std::int64_t>(shape[0]), width = nb::cast<std::int64_t>(shape[1]);
    check_image_size(width, height);
    Image image(width, height, values.size() / (width * height));
    std::ranges::copy(values, image.values().begin());
    return image;
}

void bind_images(nb::module_& module) {
    define(module, "read_image", read_image_file);
    define(module, "write_image", write_image_file);
    define(module, "metered_exposure", metered_exposure);
    define(module, "compare_images", compare);
    module.attr("default_false_alarm_rate") = default_false_alarm_rate;
    define(module, "difference_map", heat_map);
    define(module, "srgb_to_linear", srgb_to_linear);
}

}  // namespace pluck::python
