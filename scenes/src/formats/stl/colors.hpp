// The colours that two conventions keep in the spare two bytes of a binary STL's facets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// With "COLOR=" in the header, they are Materialise's: five bits each of red, green and blue from
/// the lowest up, unless the highest bit asks for the header's colour. Otherwise they are VisCAM's
/// and SolidView's: blue, green and red, if the highest bit is set.
///
/// Each colour becomes a material, so that facets keep sharing their vertices.
class StlColors {
public:
    explicit StlColors(std::string_view header);

    /// For each facet in turn.
    void add(std::uint16_t attribute) {
        ++count_;
        if (attribute == 0) return;
        attributes_.resize(count_);
        attributes_.back() = attribute;
    }

    /// `scene` has the one shape of these facets.
    void apply_to(Scene& scene) const;

private:
    /// As 0xRRGGBB, in sRGB.
    std::optional<std::uint32_t> color_of(std::uint16_t attribute) const;

    std::optional<std::uint32_t> header_color_;
    /// Up to the last that is not zero.
    std::vector<std::uint16_t> attributes_;
    std::size_t count_ = 0;
};

}  // namespace pluck::scenes
