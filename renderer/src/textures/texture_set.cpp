#include "textures/texture_set.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <utility>

#include <pluck/internal/parallel_zeros.hpp>

namespace pluck::renderer {
namespace {

// Scattered rays read an image without mip levels all over, and wait for it, so it is copied to
// tiles in huge pages. These limits, in cache lines, bound the memory and time of that.
constexpr std::size_t largest_tiled_image = (5 << 20) / sizeof(CacheLine),
                      most_tiled = (64 << 20) / sizeof(CacheLine);

}  // namespace

const TextureSet::Pyramid& TextureSet::pyramid_of(const TexelGrid& image, bool mipmaps,
                                                  bool cut_out) {
    const auto [entry, is_new] =
        pyramids_.try_emplace({image.texels, image.format, mipmaps, cut_out});
    Pyramid& pyramid = entry->second;
    if (!is_new) return pyramid;
    pyramid.first_level = static_cast<std::uint32_t>(levels_.size());
    pyramid.cut_out = cut_out;
    levels_.push_back(image);
    const std::size_t lines = lines_when_tiled(image);
    if (!mipmaps && lines <= largest_tiled_image && line_count_ + lines <= most_tiled)
        pyramid.first_line = std::exchange(line_count_, line_count_ + lines);
    for (TexelGrid level = image; mipmaps && (level.width > 1 || level.height > 1);) {
        level = {nullptr, halved(level.width), halved(level.height),
                 image.format == TexelFormat::floats ? TexelFormat::floats : TexelFormat::linear16};
        levels_.push_back(level);
    }
    pyramid.level_count = static_cast<std::uint32_t>(levels_.size()) - pyramid.first_level;
    return pyramid;
}

std::uint32_t TextureSet::add(const Texture& texture, TextureUse use) {
    const TexelGrid image = texel_grid(texture, use.color);
    const Pyramid& pyramid = pyramid_of(image, texture.mipmaps, use.cut_out);
    const bool slopes = use.filter != TextureFilter::bilinear;
    const TextureFilter filter = texture.nearest && !slopes ? TextureFilter::nearest : use.filter;
    const auto& [u_axis, v_axis, offset] = texture.transform;
    const Sampler<Scalar> sampler{u_axis.u,
                                  v_axis.u,
                                  offset.u,
                                  u_axis.v,
                                  v_axis.v,
                                  offset.v,
                                  static_cast<float>(image.width),
                                  static_cast<float>(image.height),
                                  static_cast<std::uint32_t>(texture.wrap_u),
                                  static_cast<std::uint32_t>(texture.wrap_v),
                                  static_cast<std::uint32_t>(filter),
                                  slopes ? channel_of(texture) : 0u,
                                  pyramid.first_level,
                                  static_cast<float>(pyramid.level_count - 1),
                                  pyramid.first_line ? texel_tile_side - 1u : 0};
    const auto [entry, is_new] = sampler_numbers_.try_emplace(
        std::bit_cast<std::array<std::uint32_t, field_count<Sampler>>>(sampler),
        static_cast<std::uint32_t>(samplers_.size()));
    if (is_new) samplers_.push_back(sampler);
    return entry->second;
}

void TextureSet::build_mipmaps(Pyramid& pyramid) {
    constexpr int rows_per_task = 32;
    const std::span levels = std::span(levels_).subspan(pyramid.first_level, pyramid.level_count);
    const auto values_in = [](const TexelGrid& level) {
        return std::size_t{4} * level.width * level.height;
    };
    std::size_t total = 0;
    for (const TexelGrid& level : levels.subspan(1)) total += values_in(level);
    const bool floats = levels[0].format == TexelFormat::floats;
    floats ? pyramid.floats.resize(total) : pyramid.codes.resize(total);

    for (std::size_t i = 1, start = 0; i < levels.size(); start += values_in(levels[i++])) {
        void* texels = floats ? static_cast<void*>(&pyramid.floats[start]) : &pyramid.codes[start];
        const int height = levels[i].height;
        tbb::parallel_for(0, height, rows_per_task, [&](int row) {
            downsample_rows(levels[i - 1], pyramid.cut_out, row,
                            std::min(row + rows_per_task, height), texels);
        });
        levels[i].texels = texels;
    }
}

void TextureSet::build() {
    tiled_lines_ = parallel_zeros<CacheLine>(line_count_);
    std::vector<Pyramid*> all;
    all.reserve(pyramids_.size());
    for (auto& [key, pyramid] : pyramids_) all.push_back(&pyramid);
    tbb::parallel_for(std::size_t{0}, all.size(), [&](std::size_t i) {
        Pyramid& pyramid = *all[i];
        if (!pyramid.first_line) return build_mipmaps(pyramid);
        TexelGrid& image = levels_[pyramid.first_level];
        CacheLine* const lines = &tiled_lines_[*pyramid.first_line];
        copy_tiled(image, lines);
        image.texels = lines;
    });
}

}  // namespace pluck::renderer
