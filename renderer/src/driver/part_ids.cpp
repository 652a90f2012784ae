#include "driver/part_ids.hpp"

#include <tbb/parallel_for.h>

#include <memory>

#include <pluck/scenes/parts.hpp>

#include "driver/tiles.hpp"
#include "integrators/stages.hpp"

namespace pluck::renderer {

std::vector<std::uint32_t> trace_part_ids(const RenderContext& context, const Film& film) {
    // Ids cannot be averaged, so each comes from one ray, through the middle of pixel and lens.
    CameraProjection pinhole = context.projection;
    pinhole.aperture_x = pinhole.aperture_y = {};
    const PixelRect crop = *context.options.crop;
    std::vector<std::uint32_t> ids(static_cast<std::size_t>(crop.width) * crop.height);
    const tbb::blocked_range<std::size_t> all_tiles(0, film.tile_count(), 16);
    tbb::parallel_for(all_tiles, [&](const auto& tiles) {
        const auto pixels = std::make_unique<Table<Pixel>>();
        const auto paths = std::make_unique<Table<Path>>();
        Tracer tracer(context.world, pinhole.eye);
        for (std::size_t tile = tiles.begin(); tile < tiles.end(); ++tile) {
            list_pixels(film.bounds(tile), crop, *pixels);
            paths->clear();
            generate_camera_rays(pinhole, *pixels, 0, 0, PixelPattern::regular, PixelFilter::box,
                                 *paths);
            const std::span<const Hit> hits = tracer.intersect(*paths, true, !pinhole.orthographic);
            for (std::size_t row = 0; row < hits.size(); ++row) {
                const Pixel<Scalar> pixel = (*pixels)[row];
                std::uint32_t& id =
                    ids[std::size_t{pixel.y - crop.y} * crop.width + pixel.x - crop.x];
                id = no_part;
                if (!hits[row]) continue;
                const SurfacePoint point = context.world.geometry().locate(hits[row]);
                id = part_of(context.world.scene(), point.instance, point.triangle);
            }
        }
    });
    return ids;
}

}  // namespace pluck::renderer
