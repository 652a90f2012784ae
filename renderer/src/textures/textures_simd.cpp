// Compiles the texture kernels for each instruction set, and calls those of the one in use.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "textures/textures_simd.cpp"
#include <hwy/foreach_target.h>

#include "textures/downsample_inl.hpp"
#include "textures/fetch_inl.hpp"

#if HWY_ONCE
namespace pluck::renderer {

HWY_EXPORT(fetch_texels);
HWY_EXPORT(downsample_rows);

void fetch_texels(const TextureSet& textures, TextureBatch& batch) {
    HWY_DYNAMIC_DISPATCH(fetch_texels)(textures, batch);
}

void downsample_rows(const TexelGrid& from, bool cut_out, int first_row, int end_row,
                     void* texels) {
    HWY_DYNAMIC_DISPATCH(downsample_rows)(from, cut_out, first_row, end_row, texels);
}

}  // namespace pluck::renderer
#endif
