#include "integrators/path_guide.hpp"

namespace pluck::renderer {

Vertices PathGuide::guide(const Vertices& vertices, std::size_t hits, const GuidingField& field) {
    for (std::size_t row = 0; row < hits; ++row)
        keys_[row] = cell_key(vertices.surfaces[row].position, vertices.surfaces[row].normal);
    field.tree.locate(std::span(keys_).first(hits), cells_);
    weigh_vertices(vertices, field, std::span(cells_).first(hits), importances_.data(), guided_);
    if (vertices.bounce == 0) {
        for (std::size_t row = 0; row < hits; ++row)
            importances_[vertices.paths[row].slot] = {guided_[row].importance};
    }
    return {vertices.paths, vertices.surfaces, vertices.bsdfs, vertices.bounce, &field, &guided_};
}

}  // namespace pluck::renderer
