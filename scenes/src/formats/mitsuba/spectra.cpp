#include "formats/mitsuba/spectra.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "formats/mitsuba/xml/element.hpp"
#include "spectra/spectrum.hpp"
#include "text/words.hpp"

namespace pluck::mitsuba {
namespace {

/// An attribute is a string, and the same property of a plugin a number.
std::vector<double> numbers_in(const Property& property) {
    if (const double* number = property.get_if<double>()) return {*number};
    std::string list = property.string();
    if (property.name == "temperature")
        std::erase_if(list, [](char c) { return (c | ' ') == 'k'; });
    std::ranges::replace(list, ':', ' ');
    return parse_numbers(list, property.place);
}

double positive_number_in(const Property& property) {
    const std::vector<double> numbers = numbers_in(property);
    if (numbers.size() != 1 || numbers[0] <= 0) property.fail("must be one positive number");
    return numbers[0];
}

/// Wavelengths and values by turns.
std::vector<double> numbers_in_file(const Property& name, Inputs& inputs) {
    const std::filesystem::path path = inputs.require(name.place, name.string());
    const std::string contents = inputs.read_text(name.place, path);
    const XmlFile file{name.place.text() + ": " + path.string(), {}};
    std::vector<double> numbers;
    Place place{&file};
    for (std::string_view rest = contents; !rest.empty();) {
        ++place.line;
        const std::string_view line = text::take_line(rest);
        const std::vector<double> pair = parse_numbers(line.substr(0, line.find('#')), place);
        if (!pair.empty() && pair.size() != 2) place.fail("expected a wavelength and a value");
        numbers.insert(numbers.end(), pair.begin(), pair.end());
    }
    return numbers;
}

/// Wavelengths and values by turns.
std::vector<double> listed_samples(const Plugin& spectrum, Inputs& inputs) {
    if (spectrum.type.empty()) {
        const Property* file = spectrum.find("filename");
        return file ? numbers_in_file(*file, inputs) : numbers_in(spectrum.at("value"));
    }
    const std::vector<double> values = numbers_in(spectrum.at("values"));
    std::vector<double> wavelengths;
    if (spectrum.type == "irregular") {
        wavelengths = numbers_in(spectrum.at("wavelengths"));
        if (wavelengths.size() != values.size()) spectrum.fail("needs a value for each wavelength");
    } else {
        const auto end = [&](const std::string& side) {
            const Property* older = spectrum.find("lambda_" + side);
            return (older ? *older : spectrum.at("wavelength_" + side)).number();
        };
        const double first = end("min"), step = (end("max") - first) / (values.size() - 1.0);
        for (std::size_t i = 0; i < values.size(); ++i) wavelengths.push_back(first + step * i);
    }
    std::vector<double> numbers;
    for (std::size_t i = 0; i < values.size(); ++i) {
        numbers.insert(numbers.end(), {wavelengths[i], values[i]});
    }
    return numbers;
}

Rgb sampled_color(const Plugin& spectrum, Quantity quantity, Inputs& inputs) {
    const std::vector<double> numbers = listed_samples(spectrum, inputs);
    const Property* value = spectrum.find("value");
    if (value && value->string().find(':') == std::string::npos) {
        const auto at = [&](std::size_t i) { return static_cast<float>(numbers[i]); };
        if (numbers.size() == 3 && spectrum.is_legacy()) return {at(0), at(1), at(2)};
        if (numbers.size() != 1) spectrum.fail("needs one number, or wavelength:value pairs");
        const bool is_grey = quantity == Quantity::reflectance || spectrum.place.file->version < 3;
        return (is_grey ? Rgb{1, 1, 1} : scenes::radiance_to_rgb([](double) { return 1.0; })) *
               at(0);
    }
    if (numbers.size() < 4 || numbers.size() % 2 != 0) {
        spectrum.fail("needs two or more pairs of a wavelength and a value");
    }
    std::vector<scenes::SpectrumSample> samples;
    for (std::size_t i = 0; i < numbers.size(); i += 2) {
        if (i > 0 && !(numbers[i] > numbers[i - 2])) spectrum.fail("needs wavelengths that rise");
        samples.push_back({numbers[i], numbers[i + 1]});
    }
    const scenes::Spectrum curve = scenes::interpolated_spectrum(std::move(samples));
    const bool under_d65 = quantity == Quantity::reflectance && !spectrum.is_legacy();
    return under_d65 ? scenes::reflectance_to_rgb(curve) : scenes::radiance_to_rgb(curve);
}

Rgb raw_color(const Plugin& spectrum, Quantity quantity, Inputs& inputs) {
    const std::string& type = spectrum.type;
    const auto scale = [&] {
        const Property* factor = spectrum.find("scale");
        return static_cast<float>(factor ? positive_number_in(*factor) : 1);
    };
    if (type == "blackbody" || (type.empty() && spectrum.find("temperature"))) {
        const double kelvin = positive_number_in(spectrum.at("temperature"));
        return scenes::radiance_to_rgb(scenes::blackbody_spectrum(kelvin)) * scale();
    }
    if (type.empty() || type == "regular" || type == "irregular") {
        return sampled_color(spectrum, quantity, inputs);
    }
    if (type == "uniform") return Rgb{1, 1, 1} * static_cast<float>(spectrum.at("value").number());
    if (type == "d65" || type == "srgb") {
        const Property* color = spectrum.find("color");
        if (color && !color->get_if<Rgb>()) color->fail("must be an <rgb>");
        return (color ? *color->get_if<Rgb>() : Rgb{1, 1, 1}) * scale();
    }
    inputs.warn_of_whole(spectrum, "is not supported, and is taken for grey");
    return {0.5f, 0.5f, 0.5f};
}

}  // namespace

Rgb read_spectrum(const Plugin& spectrum, Quantity quantity, Inputs& inputs) {
    const auto [r, g, b] = raw_color(spectrum, quantity, inputs);
    inputs.warn_of_unused(spectrum);
    if (!(length(Vec3d{r, g, b}) <= largest)) spectrum.fail("is beyond the limit of 1e18");
    return {std::max(r, 0.f), std::max(g, 0.f), std::max(b, 0.f)};
}

}  // namespace pluck::mitsuba
