// Typed reading of a glTF accessor: strided, normalised, sparse or without data.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <pluck/accel/vec.hpp>

#include "formats/gltf/asset.hpp"
#include "formats/gltf/draco.hpp"

namespace pluck::gltf {

class Accessor {
public:
    /// Throws FormatError unless all its elements lie within its buffers, and each has from
    /// `fewest` to `most` components.
    Accessor(Asset& asset, int index, int fewest, int most);
    /// For one whose data came out of Draco. `decoded` must outlive it.
    Accessor(const Asset& asset, int index, const DracoMesh::Attribute& decoded, int fewest,
             int most);

    std::size_t size() const { return size_; }
    int components() const { return components_; }

    /// Throws FormatError if it has fewer elements.
    void require_size(std::size_t count) const;
    /// Throws FormatError unless it holds unsigned integers.
    const Accessor& require_indices() const;

    double component(std::size_t element, int which) const {
        return decode(address(element), which);
    }

    Vec3d vec3(std::size_t element) const {
        const char* bytes = address(element);
        return {decode(bytes, 0), decode(bytes, 1), decode(bytes, 2)};
    }

private:
    [[noreturn]] void fail(std::string_view cause) const;
    void set_type(int component_type, int components, int fewest, int most);
    const char* locate(Asset& asset, int view, std::size_t offset, std::size_t count,
                       std::size_t stride, std::size_t element_size) const;
    void read_sparse(Asset& asset, const tinygltf::Accessor& accessor);
    const char* address(std::size_t element) const;
    double decode(const char* element, int which) const;

    int index_;
    int component_type_ = 0, components_ = 0;
    bool normalized_ = false;
    std::size_t size_ = 0;
    std::size_t element_size_ = 0, stride_ = 0;
    const char* data_ = nullptr;

    /// Rising.
    std::vector<std::uint32_t> replaced_;
    const char* replacements_ = nullptr;
};

/// An accessor with at least `count` elements, or nothing for an index of -1.
inline std::optional<Accessor> open_attribute(Asset& asset, int index, int fewest, int most,
                                              std::size_t count) {
    std::optional<Accessor> accessor;
    if (index >= 0) accessor.emplace(asset, index, fewest, most).require_size(count);
    return accessor;
}

}  // namespace pluck::gltf
