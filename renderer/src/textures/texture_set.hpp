// A scene's textures with their mip levels, and reading them a batch at a time.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "simd/table.hpp"
#include "textures/texels.hpp"
#include "textures/tiling.hpp"

namespace pluck::renderer {

inline constexpr std::uint32_t no_sampler = 0xFFFFFFFF;

enum class TextureFilter : std::uint32_t {
    nearest,
    bilinear,
    /// The slopes of the bilinear surface of one channel, per unit of the image's u and v.
    slope,
    /// The same, but continuous where the image is seen at full size.
    smooth_slope,
};

/// How a texture is to be read.
struct TextureUse {
    TextureFilter filter = TextureFilter::bilinear;
    bool color = false;
    /// Whether clear texels are cut out, and so must not tint the mip levels.
    bool cut_out = false;
};

/// A texture and its use, laid out for the kernel.
template <class T>
struct Sampler {
    /// The texture's transform: u comes of the first three, and v of the others.
    T::Real u_per_u, u_per_v, u_offset, v_per_u, v_per_v, v_offset;
    T::Real width, height;
    T::Index wrap_u, wrap_v;  ///< Each a `Wrap`.
    T::Index filter;          ///< A `TextureFilter`.
    T::Index channel;         ///< For slopes.
    T::Index first_level;     ///< In `TextureSet::levels`.
    T::Real last_level;       ///< Counted from the first.
    T::Index tile_mask;  ///< One less than the side of the square tiles that its texels lie in.
};

template <class T>
struct TextureLookup {
    T::Index sampler;
    T::Real u, v, u_extent2, v_extent2;  ///< As in a `Footprint`.
    T::Index result;                     ///< Which of the batch's results is to be its own.
};

/// The texels around a lookup. Bilinear filters take the first two of each axis.
template <class T>
struct TexelAddress {
    T::Index level, filter, channel;
    /// A texel's index is the sum of one of these
    T::Index left, column, right;
    /// and one of these.
    T::Index above, row, below;
    T::Real x, y;  ///< The fractions of the position.
};

struct TextureBatch {
    Table<TextureLookup> lookups;
    Table<TexelAddress> addresses;
    /// Each a texel, or its two slopes.
    std::array<Rgba, wave_size> results;
};

class TextureSet {
public:
    TextureSet() = default;
    TextureSet(const TextureSet&) = delete;
    TextureSet& operator=(const TextureSet&) = delete;

    /// Returns the number of a sampler, which is the same for the same request. The texture's image
    /// must outlive this.
    std::uint32_t add(const Texture& texture, TextureUse use);

    /// Fills in the mip levels and the tiled copies, on all threads. It comes after every `add`,
    /// and before any fetch.
    void build();

    const Sampler<Scalar>* samplers() const { return samplers_.data(); }
    const TexelGrid* levels() const { return levels_.data(); }

private:
    /// The smaller levels are linear, in sixteen bits unless the image has floats.
    struct Pyramid {
        std::uint32_t first_level = 0, level_count = 0;
        bool cut_out = false;
        /// Where in `tiled_lines_` its image is copied to, if it is.
        std::optional<std::size_t> first_line;
        std::vector<std::uint16_t> codes;
        std::vector<float> floats;
    };

    const Pyramid& pyramid_of(const TexelGrid& image, bool mipmaps, bool cut_out);
    void build_mipmaps(Pyramid& pyramid);

    std::map<std::tuple<const void*, TexelFormat, bool, bool>, Pyramid> pyramids_;
    std::map<std::array<std::uint32_t, field_count<Sampler>>, std::uint32_t> sampler_numbers_;
    std::vector<Sampler<Scalar>> samplers_;
    std::vector<TexelGrid> levels_;
    std::size_t line_count_ = 0;
    std::vector<CacheLine> tiled_lines_;
};

/// Fills in the batch's results. Each lookup reads the one mip level whose texels are from half its
/// footprint's narrow width to all of it.
void fetch_texels(const TextureSet& textures, TextureBatch& batch);

/// Fills in some rows of the level below `from`, each texel with the mean of the area it covers.
void downsample_rows(const TexelGrid& from, bool cut_out, int first_row, int end_row, void* texels);

inline int halved(int size) {
    return size > 1 ? size / 2 : 1;
}

}  // namespace pluck::renderer
