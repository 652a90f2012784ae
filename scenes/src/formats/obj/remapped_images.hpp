// MTL's "-mm base gain", which changes the range of a texture's values.
#pragma once

#include <compare>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>

#include <pluck/output/image_file.hpp>

namespace pluck::scenes {

/// Makes each variant of an image once.
class RemappedImages {
public:
    /// For all variants together, so that a few lines cannot ask for any amount of memory.
    static constexpr std::size_t max_texels = std::size_t{1} << 27;

    /// Each linear value becomes `base + gain * value`, within 0 and `ceiling`. Alpha does only if
    /// `with_alpha`.
    struct Range {
        float base = 0, gain = 1, ceiling = 1;
        TextureUse use = TextureUse::raw;
        bool with_alpha = false;

        friend auto operator<=>(const Range&, const Range&) = default;
    };

    /// Null beyond the limit. `image` must outlive this object.
    std::shared_ptr<const ByteImage> get(const std::shared_ptr<const ByteImage>& image,
                                         Range range);

private:
    std::map<std::pair<const ByteImage*, Range>, std::shared_ptr<const ByteImage>> variants_;
    std::size_t texels_ = 0;
};

}  // namespace pluck::scenes
