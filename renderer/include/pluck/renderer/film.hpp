// Where samples add up to a picture.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <pluck/output/image.hpp>
#include <pluck/renderer/options.hpp>

namespace pluck {

/// The pictures that a film holds. All but `color` are guides for a denoiser.
enum class Layer {
    color,   ///< Linear radiance. On a transparent film, premultiplied by the share covered.
    albedo,  ///< From 0 to 1, of the first surface that is not a smooth mirror or glass.
    normal,  ///< Of the same surface, in the world's frame and facing the ray. Zero if none.
    depth,   ///< Of the first surface, along the camera's axis, in one channel. Zero if none.
};

/// Per-pixel sums of samples, kept in tiles that are numbered in rows from the top left.
///
/// A tile with n samples holds exactly samples 0 to n - 1, added in that order. Its sums are thus
/// the same bits however the work was divided, and copying a tile's `sums` and `samples` is all it
/// takes to save, send or merge it. Different threads may work on different tiles at once.
class Film {
public:
    /// The side of a tile in pixels. Those at the right and bottom edges may be smaller.
    static constexpr int tile_size = 32;

    /// A film with no samples. Throws InputError for a size that an Image cannot have.
    Film(int width, int height, bool transparent = false, bool guides = false,
         bool variance = false);

    int width() const { return width_; }
    int height() const { return height_; }
    bool transparent() const { return transparent_; }
    bool guides() const { return guides_; }
    bool variance() const { return variance_; }

    /// Every `tile` below must be less than this.
    std::size_t tile_count() const { return samples_.size(); }

    /// The pixels of a tile, counted from the film's corner.
    PixelRect bounds(std::size_t tile) const;

    /// The number of samples in each pixel of a tile.
    int samples(std::size_t tile) const { return samples_[tile]; }
    void set_samples(std::size_t tile, int samples) { samples_[tile] = samples; }

    /// The numbers per pixel: red, green, blue and coverage; then, with guides, three of albedo,
    /// three of normal and one of depth; then, with variance, the sum of the squares of red, green
    /// and blue, and their plain sum over about half of the samples.
    int channels() const;

    /// A tile's pixels, row by row, `channels()` numbers each. The film owns them.
    std::span<double> sums(std::size_t tile);
    std::span<const double> sums(std::size_t tile) const;

    /// The mean of each pixel's samples, or zero if it has none. Throws InputError for a guide
    /// that the film lacks. Only `color`, and only on a transparent film, has alpha.
    Image image(Layer layer = Layer::color) const;

    friend bool operator==(const Film&, const Film&) = default;

private:
    int width_, height_;
    bool transparent_, guides_, variance_;
    std::vector<int> samples_;
    std::vector<double> sums_;
};

}  // namespace pluck
