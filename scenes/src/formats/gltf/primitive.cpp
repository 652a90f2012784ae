#include "formats/gltf/primitive.hpp"

#include <fmt/format.h>

namespace pluck::gltf {

Primitive::Primitive(Asset& asset, const tinygltf::Primitive& source)
    : asset_(asset), source_(source), compression_(asset.draco_of(source)) {
    if (!compression_) {
        vertex_count_ = Accessor(asset, accessor_named(source.attributes, "POSITION"), 3, 3).size();
        return;
    }
    const auto view = static_cast<int>(compression_->at("bufferView").number());
    const std::string_view bytes = asset.buffer_view(view);
    try {
        draco_ = decode_draco(bytes, asset.budget());
    } catch (const FormatError& error) {
        throw FormatError(fmt::format("bufferViews[{}]: {}", view, error.what()));
    }
    // Some exporters leave the accessors with the counts from before compression.
    vertex_count_ = draco_->vertex_count;
}

Topology Primitive::read_topology() const {
    return topology_of(draco_ ? draco_->triangles : read_triangles(asset_, source_, vertex_count_),
                       vertex_count_);
}

std::optional<Accessor> Primitive::attribute(const std::string& name, int fewest, int most) const {
    const int index = accessor_named(source_.attributes, name);
    const json::Value* id = compression_ ? compression_->at("attributes").find(name) : nullptr;
    if (!id || index < 0) return open_attribute(asset_, index, fewest, most, vertex_count_);
    const auto decoded = draco_->attributes.find(static_cast<std::uint32_t>(id->number()));
    if (decoded == draco_->attributes.end()) id->fail("the Draco data has no such attribute");
    return Accessor(asset_, index, decoded->second, fewest, most);
}

std::optional<Accessor> Primitive::displacements(std::size_t target,
                                                 const std::string& name) const {
    return open_attribute(asset_, accessor_named(source_.targets[target], name), 3, 3,
                          vertex_count_);
}

}  // namespace pluck::gltf
