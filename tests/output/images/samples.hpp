#pragma once

#include <random>
#include <span>
#include <string>

#include <pluck/error.hpp>
#include <pluck/output/image_file.hpp>

#include "support/files.hpp"

namespace pluck::test {

/// Values from 0 to `most`.
inline Image noise_image(int width, int height, int channels, float most = 1) {
    std::minstd_rand random(width);
    Image image(width, height, channels);
    for (float& value : image.values()) value = most * static_cast<float>(random() % 4096) / 4096;
    return image;
}

/// See the README there.
inline std::filesystem::path foreign_sample(const std::string& name) {
    return source_folder() / "tests/output/samples" / name;
}

inline std::string sample_bytes(const std::string& name) {
    return read_bytes(foreign_sample(name));
}

/// What the samples in ramp/ hold, each in its own terms.
inline Image ramp_image() {
    Image image(20, 18);
    for (int y = 0; y < 18; ++y) {
        for (int x = 0; x < 20; ++x) image.set_rgb(x, y, {x / 32.0f, y / 32.0f, 0.5f});
    }
    return image;
}

inline bool is_near(Rgb color, Rgb expected, float allowed) {
    return max_component(color - expected) <= allowed && max_component(expected - color) <= allowed;
}

inline std::string encoded(const Image& image, const std::string& extension) {
    const ScratchFolder folder;
    write_image(folder / ("image." + extension), image);
    return read_bytes(folder / ("image." + extension));
}

inline TextureImage decoded_texture(const std::string& bytes, TextureUse use) {
    return decode_texture_image(std::as_bytes(std::span(bytes)), "sample", use);
}

inline Image decoded(const std::string& bytes) {
    return decode_image(std::as_bytes(std::span(bytes)), "sample");
}

/// The message of the InputError that `action` throws, or nothing.
template <class Action>
std::string refusal(Action action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

inline std::string refusal_of_bytes(const std::string& bytes) {
    return refusal([&] { decoded(bytes); });
}

}  // namespace pluck::test
