// One texel as a vector of its four channels.
#if defined(PLUCK_RENDERER_TEXEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_TEXEL_INL
#undef PLUCK_RENDERER_TEXEL_INL
#else
#define PLUCK_RENDERER_TEXEL_INL
#endif

#include <type_traits>

#include "simd/lanes_inl.hpp"
#include "textures/texels.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

using TexelTag = hn::Full128<float>;
using TexelVector = hn::Vec<TexelTag>;

HWY_INLINE TexelVector texel_of(float value) {
    return hn::Set(TexelTag(), value);
}

HWY_INLINE TexelVector mix_texels(TexelVector a, TexelVector b, float t) {
    return a + (b - a) * texel_of(t);
}

HWY_INLINE Rgba to_rgba(TexelVector texel) {
    Rgba channels;
    hn::StoreU(texel, TexelTag(), channels.data());
    return channels;
}

/// Makes the texels of a grid linear.
template <class Code, bool srgb>
struct TexelReader {
    const Code* codes;
    const float* srgb_table;

    HWY_INLINE TexelVector operator()(std::size_t index) const {
        constexpr float step = sizeof(Code) == 1 ? 1.f / 0xFF : 1.f / 0xFFFF;
        const Code* texel = codes + 4 * index;
        if constexpr (std::is_same_v<Code, float>) {
            return hn::LoadU(TexelTag(), texel);
        } else if constexpr (srgb) {
            return hn::InterleaveLower(
                hn::InterleaveLower(texel_of(srgb_table[texel[0]]), texel_of(srgb_table[texel[2]])),
                hn::InterleaveLower(texel_of(srgb_table[texel[1]]), texel_of(texel[3] * step)));
        } else {
            const auto whole = hn::PromoteTo(hn::Full128<std::int32_t>(),
                                             hn::LoadU(hn::Rebind<Code, TexelTag>(), texel));
            return hn::ConvertTo(TexelTag(), whole) * texel_of(step);
        }
    }
};

/// Calls `Use::run(reader, arguments...)` with the reader for the grid's format.
template <class Use, class... Arguments>
HWY_INLINE void with_reader(const TexelGrid& grid, const Arguments&... arguments) {
    const auto* bytes = static_cast<const std::uint8_t*>(grid.texels);
    const auto* words = static_cast<const std::uint16_t*>(grid.texels);
    switch (grid.format) {
        case TexelFormat::linear8:
            return Use::run(TexelReader<std::uint8_t, false>{bytes, nullptr}, arguments...);
        case TexelFormat::srgb8:
            return Use::run(TexelReader<std::uint8_t, true>{bytes, srgb8_table()}, arguments...);
        case TexelFormat::linear16:
            return Use::run(TexelReader<std::uint16_t, false>{words, nullptr}, arguments...);
        case TexelFormat::srgb16:
            return Use::run(TexelReader<std::uint16_t, true>{words, srgb16_table()}, arguments...);
        case TexelFormat::floats:
            return Use::run(
                TexelReader<float, false>{static_cast<const float*>(grid.texels), nullptr},
                arguments...);
    }
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
