#include "driver/tiles.hpp"

#include "film/channels.hpp"
#include "film/variance.hpp"

namespace pluck::renderer {
namespace {

/// Bits 0, 2, 4 and so on, moved together.
std::uint32_t even_bits(std::uint32_t code) {
    code &= 0x55555555;
    code = (code | code >> 1) & 0x33333333;
    code = (code | code >> 2) & 0x0f0f0f0f;
    code = (code | code >> 4) & 0x00ff00ff;
    return (code | code >> 8) & 0x0000ffff;
}

void add_vector(double* sums, Vec3f value) {
    sums[0] += value.x;
    sums[1] += value.y;
    sums[2] += value.z;
}

/// `sums` are the two of a film with variance.
void add_moments(double* sums, Vec3f radiance, int sample) {
    const Vec3d value{radiance.x, radiance.y, radiance.z};
    sums[film_channel::squares] += dot(value, value);
    if (is_in_first_half(sample)) sums[film_channel::first_half] += value.x + value.y + value.z;
}

}  // namespace

Pixel<Scalar> morton_pixel(std::uint32_t code) {
    return {even_bits(code), even_bits(code >> 1)};
}

void list_pixels(PixelRect tile, PixelRect crop, Table<Pixel>& pixels, int begin, int end) {
    static_assert(Film::tile_size == 32 && wave_size >= tile_area);
    pixels.clear();
    for (int code = begin; code < end; ++code) {
        const Pixel<Scalar> offset = morton_pixel(code);
        const auto x = static_cast<int>(offset.x), y = static_cast<int>(offset.y);
        if (x >= tile.width || y >= tile.height) continue;
        pixels.push_back({static_cast<std::uint32_t>(crop.x + tile.x + x),
                          static_cast<std::uint32_t>(crop.y + tile.y + y)});
    }
}

void add_to_tile(Wave& wave, int count, Film& film, std::size_t tile) {
    const Table<Pixel>& pixels = wave.pixels();
    const PixelRect crop = *wave.context().options.crop, bounds = film.bounds(tile);
    const int left = crop.x + bounds.x, top = crop.y + bounds.y, channels = film.channels();
    const int first = film.samples(tile), moments = channels - film_channel::count_of_variance;
    double* const tile_sums = film.sums(tile).data();
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        const Pixel<Scalar> pixel = pixels[i];
        double* const sums =
            tile_sums + ((pixel.y - top) * bounds.width + pixel.x - left) * channels;
        for (int s = 0; s < count; ++s) {
            const std::size_t slot = s * pixels.size() + i;
            const Sample& sample = wave.sample(slot);
            // Light too strong for a float must not spoil the pixel's other samples.
            if (is_finite(sample.radiance)) {
                add_vector(sums + film_channel::color, sample.radiance);
                if (film.variance()) add_moments(sums + moments, sample.radiance, first + s);
            }
            sums[film_channel::coverage] += sample.coverage;
            if (!film.guides()) continue;
            const Guide& guide = wave.guide(slot);
            add_vector(sums + film_channel::albedo, guide.albedo);
            add_vector(sums + film_channel::normal, guide.normal);
            sums[film_channel::depth] += guide.depth;
        }
    }
}

}  // namespace pluck::renderer
