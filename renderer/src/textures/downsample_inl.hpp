// Makes a mip level from the one above it, with a box filter in linear light.
#if defined(PLUCK_RENDERER_DOWNSAMPLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_DOWNSAMPLE_INL
#undef PLUCK_RENDERER_DOWNSAMPLE_INL
#else
#define PLUCK_RENDERER_DOWNSAMPLE_INL
#endif

#include "textures/texel_inl.hpp"
#include "textures/texture_set.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The texels of an axis that one of the next level covers, from twice its index on: two, or parts
/// of three if the size is odd.
struct BoxTaps {
    int count;
    std::array<float, 3> weights;
};

HWY_INLINE BoxTaps box_taps(int index, int size) {
    if (size == 1) return {1, {1}};
    if (size % 2 == 0) return {2, {0.5f, 0.5f}};
    const float part = 1.f / size;
    return {3, {(halved(size) - index) * part, halved(size) * part, (index + 1) * part}};
}

struct DownsampleRow {
    template <class Reader>
    static HWY_INLINE TexelVector mean(const Reader& read, const TexelGrid& from, bool cut_out,
                                       int x, int y, const BoxTaps& rows) {
        // Where all is clear, the colours still count for a little.
        constexpr float least_weight = 1e-4f;
        const TexelTag tag;
        const BoxTaps columns = box_taps(x, from.width);
        TexelVector sum = hn::Zero(tag), weights = hn::Zero(tag);
        for (int j = 0; j < rows.count; ++j) {
            for (int i = 0; i < columns.count; ++i) {
                const TexelVector texel =
                    read(static_cast<std::size_t>(2 * y + j) * from.width + 2 * x + i);
                TexelVector weight = texel_of(rows.weights[j] * columns.weights[i]);
                if (cut_out) {
                    const TexelVector alpha =
                        hn::Max(hn::Broadcast<3>(texel), texel_of(least_weight));
                    weight = hn::IfThenElse(hn::FirstN(tag, 3), weight * alpha, weight);
                }
                sum = sum + texel * weight;
                weights = weights + weight;
            }
        }
        return sum / weights;
    }

    template <class Reader>
    static HWY_NOINLINE void run(const Reader& read, const TexelGrid& from, bool cut_out, int y,
                                 void* texels) {
        const hn::Rebind<std::uint16_t, TexelTag> codes;
        const int width = halved(from.width);
        const BoxTaps rows = box_taps(y, from.height);
        for (int x = 0; x < width; ++x) {
            const TexelVector texel = mean(read, from, cut_out, x, y, rows);
            const std::size_t at = 4 * (static_cast<std::size_t>(y) * width + x);
            if (from.format == TexelFormat::floats) {
                hn::StoreU(texel, TexelTag(), static_cast<float*>(texels) + at);
            } else {
                const auto whole = hn::ConvertTo(hn::Full128<std::int32_t>(),
                                                 texel * texel_of(0xFFFF) + texel_of(0.5f));
                hn::StoreU(hn::DemoteTo(codes, whole), codes,
                           static_cast<std::uint16_t*>(texels) + at);
            }
        }
    }
};

inline void downsample_rows(const TexelGrid& from, bool cut_out, int first_row, int end_row,
                            void* texels) {
    for (int y = first_row; y < end_row; ++y)
        with_reader<DownsampleRow>(from, from, cut_out, y, texels);
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
