// Which channels of an EXR file are the picture.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pluck::output {

/// A part of the file that has flat pixels.
struct ExrPart {
    int index = 0;
    /// Empty in a file of one part.
    std::string name;
    std::vector<std::string> channels;
};

struct ExrLayer {
    /// What a person calls it, part and all.
    std::string name;
    int part = 0;
    /// What its channels' names have before their last dot.
    std::string prefix;
    /// The names of one grey channel, or of red, green and blue, of which some may be empty.
    std::vector<std::string> colors;
    /// Empty if there is none.
    std::string alpha;
    /// Whether the grey channel is luminance, with RY and BY beside it.
    bool has_chroma = false;
};

/// The layer or channel called `wanted`. If that is empty: the plain or combined layer, or else the
/// only one with colours. Throws InputError, listing the layers, unless there is exactly one such.
ExrLayer choose_exr_layer(const std::vector<ExrPart>& parts, std::string_view wanted);

}  // namespace pluck::output
