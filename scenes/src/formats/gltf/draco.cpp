#include "formats/gltf/draco.hpp"

#include <draco/compression/mesh/mesh_edgebreaker_decoder.h>
#include <draco/compression/mesh/mesh_sequential_decoder.h>
#include <draco/core/varint_decoding.h>
#include <tiny_gltf.h>

#include <algorithm>
#include <type_traits>

#include <fmt/format.h>

#include "formats/gltf/container.hpp"

namespace pluck::gltf {
namespace {

/// Draco allocates whatever its data asks for. This looks at each count just before it does.
template <class Decoder>
class BudgetedDecoder final : public Decoder {
public:
    explicit BudgetedDecoder(scenes::UnpackBudget& budget) : budget_(budget) {}

private:
    static constexpr bool is_edgebreaker = std::is_same_v<Decoder, draco::MeshEdgebreakerDecoder>;
    /// A face's indices, and its part of a corner table.
    static constexpr std::uint64_t bytes_per_face = 32;

    /// Both methods start with their counts of faces and vertices, in one order or another.
    bool DecodeConnectivity() override {
        draco::DecoderBuffer ahead = *this->buffer();
        const bool is_current = this->bitstream_version() >= DRACO_BITSTREAM_VERSION(2, 2);
        const bool has_varints =
            is_current ||
            (is_edgebreaker && ahead.bitstream_version() >= DRACO_BITSTREAM_VERSION(2, 0));
        std::uint32_t largest = 0;
        for (int i = 0; i < (is_edgebreaker && !is_current ? 3 : 2); ++i) {
            std::uint32_t count = 0;
            if (!(has_varints ? draco::DecodeVarint(&count, &ahead) : ahead.Decode(&count))) {
                return false;
            }
            largest = std::max(largest, count);
        }
        // Each attribute that may have seams gets a corner table of its own.
        std::uint8_t seamed = 0;
        if (is_edgebreaker && !ahead.Decode(&seamed)) return false;
        budget_.claim(largest, bytes_per_face * (1 + seamed), "its Draco data");
        return Decoder::DecodeConnectivity();
    }

    bool DecodeAllAttributes() override {
        const draco::Mesh& mesh = *this->mesh();
        for (int i = 0; i < mesh.num_attributes(); ++i) {
            budget_.claim(mesh.num_points(), mesh.attribute(i)->byte_stride(), "its Draco data");
        }
        return Decoder::DecodeAllAttributes();
    }

    scenes::UnpackBudget& budget_;
};

draco::Status decode_mesh(std::string_view bytes, scenes::UnpackBudget& budget, draco::Mesh& mesh) {
    draco::DecoderBuffer buffer;
    buffer.Init(bytes.data(), bytes.size());
    draco::DecoderBuffer ahead = buffer;
    draco::DracoHeader header{};
    DRACO_RETURN_IF_ERROR(draco::PointCloudDecoder::DecodeHeader(&ahead, &header));
    if (header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING) {
        return BudgetedDecoder<draco::MeshEdgebreakerDecoder>(budget).Decode({}, &buffer, &mesh);
    }
    return BudgetedDecoder<draco::MeshSequentialDecoder>(budget).Decode({}, &buffer, &mesh);
}

int component_type_of(draco::DataType type) {
    switch (type) {
        case draco::DT_INT8:
            return TINYGLTF_COMPONENT_TYPE_BYTE;
        case draco::DT_UINT8:
            return TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
        case draco::DT_INT16:
            return TINYGLTF_COMPONENT_TYPE_SHORT;
        case draco::DT_UINT16:
            return TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT;
        case draco::DT_INT32:  // older exporters store joints so
        case draco::DT_UINT32:
            return TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
        case draco::DT_FLOAT32:
            return TINYGLTF_COMPONENT_TYPE_FLOAT;
        default:
            return 0;
    }
}

DracoMesh::Attribute per_vertex(const draco::PointAttribute& source, std::uint32_t vertex_count) {
    const auto size = static_cast<std::size_t>(source.byte_stride());
    DracoMesh::Attribute attribute{component_type_of(source.data_type()), source.num_components(),
                                   std::string(vertex_count * size, '\0')};
    const bool is_mapped =
        source.is_mapping_identity() || source.indices_map_size() >= vertex_count;
    for (std::uint32_t i = 0; i < vertex_count; ++i) {
        if (!is_mapped || source.mapped_index(draco::PointIndex(i)).value() >= source.size()) {
            throw FormatError("its Draco data is damaged: a vertex lacks an attribute");
        }
        source.GetMappedValue(draco::PointIndex(i), &attribute.bytes[i * size]);
    }
    return attribute;
}

}  // namespace

DracoMesh decode_draco(std::string_view bytes, scenes::UnpackBudget& budget) {
    draco::Mesh source;
    if (const draco::Status status = decode_mesh(bytes, budget, source); !status.ok()) {
        throw FormatError(fmt::format("its Draco data cannot be decoded: {}", status.error_msg()));
    }
    DracoMesh mesh{.vertex_count = source.num_points()};
    mesh.triangles.reserve(source.num_faces());
    for (draco::FaceIndex i(0); i < source.num_faces(); ++i) {
        const auto [a, b, c] = source.face(i);
        if (std::max({a, b, c}).value() >= mesh.vertex_count) {
            throw FormatError("its Draco data is damaged: a face uses a vertex that it lacks");
        }
        mesh.triangles.push_back({a.value(), b.value(), c.value()});
    }
    for (int i = 0; i < source.num_attributes(); ++i) {
        const draco::PointAttribute& attribute = *source.attribute(i);
        mesh.attributes.emplace(attribute.unique_id(), per_vertex(attribute, source.num_points()));
    }
    return mesh;
}

}  // namespace pluck::gltf
