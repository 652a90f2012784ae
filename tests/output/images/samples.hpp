#pragma once

#include <random>
#include <span>
#include <string>

#include <pluck/error.hpp>
#include <pluck/output/image_file.hpp>

namespace pluck::test {

/// Values from 0 to `most`.
inline Image noise_image(int width, int height, int channels, float most = 1) {
    std::minstd_rand random(width);
    Image image(width, height, channels);
    for (float& value : image.values()) value = most * static_cast<float>(random() % 4096) / 4096;
    return image;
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

}  // namespace pluck::test
