#include "formats/gltf/accessor.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <limits>

#include <fmt/format.h>

namespace pluck::gltf {
namespace {

static_assert(std::endian::native == std::endian::little, "glTF's numbers are read in place");

/// Stands for every element of an accessor without data. The largest is a matrix of floats.
constexpr std::array<char, 64> zero_element{};

template <class T>
double load(const char* bytes, std::size_t which, bool normalized) {
    T value{};
    std::memcpy(&value, bytes + which * sizeof value, sizeof value);
    return normalized ? std::max(double(value) / std::numeric_limits<T>::max(), -1.0) : value;
}

double load_component(const char* bytes, std::size_t which, int type, bool normalized) {
    switch (type) {
        case TINYGLTF_COMPONENT_TYPE_BYTE:
            return load<std::int8_t>(bytes, which, normalized);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE:
            return load<std::uint8_t>(bytes, which, normalized);
        case TINYGLTF_COMPONENT_TYPE_SHORT:
            return load<std::int16_t>(bytes, which, normalized);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT:
            return load<std::uint16_t>(bytes, which, normalized);
        case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT:
            return load<std::uint32_t>(bytes, which, false);
        default:
            return load<float>(bytes, which, false);
    }
}

bool is_index_type(int type) {
    return type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE ||
           type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT ||
           type == TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
}

/// tinygltf lets signed 32-bit integers, doubles and the numbers between them through.
bool is_component_type(int type) {
    return is_index_type(type) || type == TINYGLTF_COMPONENT_TYPE_BYTE ||
           type == TINYGLTF_COMPONENT_TYPE_SHORT || type == TINYGLTF_COMPONENT_TYPE_FLOAT;
}

}  // namespace

Accessor::Accessor(Asset& asset, int index, int fewest, int most) : index_(index) {
    const tinygltf::Accessor& accessor = asset.model().accessors[index];
    normalized_ = accessor.normalized;
    size_ = accessor.count;
    set_type(accessor.componentType, tinygltf::GetNumComponentsInType(accessor.type), fewest, most);

    data_ = zero_element.data();
    if (accessor.bufferView >= 0) {
        const std::size_t stride = asset.model().bufferViews[accessor.bufferView].byteStride;
        stride_ = stride > 0 ? stride : element_size_;
        if (stride_ < element_size_) fail("its elements are longer than the byteStride");
        data_ =
            locate(asset, accessor.bufferView, accessor.byteOffset, size_, stride_, element_size_);
    }
    if (accessor.sparse.isSparse) read_sparse(asset, accessor);

    // Zeros cost the file nothing, so a few bytes could ask for gigabytes.
    constexpr std::uint64_t always_allowed = 1 << 16;
    if (size_ > std::max(always_allowed, asset.budget().total_bytes())) {
        fail(fmt::format("claims {} elements, but has no data for them", size_));
    }
}

Accessor::Accessor(const Asset& asset, int index, const DracoMesh::Attribute& decoded, int fewest,
                   int most)
    : index_(index),
      normalized_(asset.model().accessors[index].normalized),
      data_(decoded.bytes.data()) {
    set_type(decoded.component_type, decoded.components, fewest, most);
    stride_ = element_size_;
    size_ = decoded.bytes.size() / stride_;
}

void Accessor::set_type(int component_type, int components, int fewest, int most) {
    if (!is_component_type(component_type)) {
        fail(fmt::format("{} is not a componentType of glTF", component_type));
    }
    if (components < fewest || components > most) {
        fail(fmt::format("has {} components where {} are needed", components, fewest));
    }
    component_type_ = component_type;
    components_ = components;
    element_size_ = components * tinygltf::GetComponentSizeInBytes(component_type);
}

void Accessor::fail(std::string_view cause) const {
    throw FormatError(fmt::format("accessors[{}]: {}", index_, cause));
}

void Accessor::require_size(std::size_t count) const {
    if (size_ < count) fail(fmt::format("has {} elements where {} are needed", size_, count));
}

const Accessor& Accessor::require_indices() const {
    if (!is_index_type(component_type_) || normalized_) fail("indices must be unsigned integers");
    return *this;
}

const char* Accessor::locate(Asset& asset, int view, std::size_t offset, std::size_t count,
                             std::size_t stride, std::size_t element_size) const {
    const std::string_view bytes = asset.buffer_view(view);
    const std::size_t end = offset + (count == 0 ? 0 : (count - 1) * stride + element_size);
    if (end > bytes.size()) {
        fail(fmt::format("needs {} bytes of bufferViews[{}], which has {}", end, view,
                         bytes.size()));
    }
    return bytes.data() + offset;
}

void Accessor::read_sparse(Asset& asset, const tinygltf::Accessor& accessor) {
    const auto& indices = accessor.sparse.indices;
    const auto& values = accessor.sparse.values;
    if (!is_index_type(indices.componentType)) fail("sparse indices must be unsigned integers");
    const std::size_t count = accessor.sparse.count;
    const std::size_t width = tinygltf::GetComponentSizeInBytes(indices.componentType);
    const char* bytes = locate(asset, indices.bufferView, indices.byteOffset, count, width, width);
    replacements_ =
        locate(asset, values.bufferView, values.byteOffset, count, element_size_, element_size_);
    for (std::size_t i = 0; i < count; ++i) {
        const auto element =
            static_cast<std::uint32_t>(load_component(bytes, i, indices.componentType, false));
        if (element >= size_ || (i > 0 && element <= replaced_.back())) {
            fail("sparse indices must rise, and stay below the count");
        }
        replaced_.push_back(element);
    }
}

const char* Accessor::address(std::size_t element) const {
    const auto found = std::ranges::lower_bound(replaced_, element);
    if (found == replaced_.end() || *found != element) return data_ + element * stride_;
    return replacements_ + (found - replaced_.begin()) * element_size_;
}

double Accessor::decode(const char* element, int which) const {
    return load_component(element, which, component_type_, normalized_);
}

}  // namespace pluck::gltf
