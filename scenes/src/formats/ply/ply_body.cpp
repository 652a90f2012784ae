#include "formats/ply/ply_body.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

#include "formats/common/stored_colors.hpp"
#include "formats/ply/ply_values.hpp"

namespace pluck::scenes {
namespace {

/// The least value that white can have in an element's colours, or 0 if it has none.
double least_white(const PlyElement& element) {
    const PlyProperty* red = element.find(PlyRole::red);
    if (!red || !element.find(PlyRole::green) || !element.find(PlyRole::blue)) return 0;
    return red->type == PlyType::float32 || red->type == PlyType::float64 ? 1 : 255;
}

template <class Values>
class PlyBody {
public:
    PlyBody(Values values, LoadContext& context)
        : values_(values), context_(&context), geometry_only_(context.geometry_only) {}

    PlyMesh read(const PlyHeader& header, const Source& source) && {
        check_claims(header);
        for (const PlyElement& element : header.elements) {
            if (element.properties.empty() || element.count == 0) continue;
            if (&element == vertices_) {
                read_vertices(element);
            } else if (element.name == "face") {
                read_faces(element);
            } else if (element.name == "tristrips") {
                for_each_row(element, 0, [&] { add_strips(); });
            } else {
                for_each_row(element, 0, [] {});
            }
        }
        if (values_.has_more())
            context_->warn(source.name +
                           ": what follows the rows that the header counts is ignored");
        if (colored_) finish_colors(source);
        return {std::move(raw_), std::move(texture_numbers_)};
    }

private:
    using enum PlyRole;

    /// After this, no count is more than the file's size, so it is safe to reserve memory by them.
    void check_claims(const PlyHeader& header) {
        for (const PlyElement& element : header.elements) {
            std::size_t row_size = 0;
            for (const PlyProperty& property : element.properties) {
                row_size += Values::least_size(property.list.value_or(property.type));
            }
            if (row_size > 0 && element.count > values_.bytes_left() / row_size) {
                values_.fail(
                    fmt::format("the file is cut off: the header claims {} rows of {}, but only {} "
                                "bytes follow",
                                element.count, text::excerpt(element.name), values_.bytes_left()));
            }
            if (element.count == 0) continue;
            if (element.name == "vertex" && !vertices_) vertices_ = &element;
            if (element.name == "face" && element.count > Mesh::max_triangles)
                values_.fail(too_many_triangles);
            if (element.name == "face" && !element.find(corners)) {
                values_.fail("the faces have no list named vertex_indices");
            }
        }
        if (!vertices_) values_.fail("there are no vertices");
        if (!vertices_->find(x) || !vertices_->find(y) || !vertices_->find(z)) {
            values_.fail("the vertices lack x, y or z");
        }
        if (vertices_->count > max_vertices) values_.fail(too_many_vertices);
    }

    template <class Use>
    void for_each_row(const PlyElement& element, std::uint64_t first, Use use) {
        const bool has_strips = element.name == "tristrips";
        for (std::uint64_t row = first; row < element.count; ++row) {
            values_.start_row(element, row);
            for (const PlyProperty& property : element.properties) {
                if (property.list) {
                    read_list(property, has_strips);
                } else {
                    scalars_[static_cast<int>(property.role)] = values_.next(property.type);
                }
            }
            values_.end_row();
            use();
        }
    }

    void read_list(const PlyProperty& property, bool has_strips) {
        const double claimed = values_.next(*property.list);
        if (!is_whole_below(claimed, values_.bytes_left() + 1.0)) {
            values_.fail(
                fmt::format("the file is cut off or damaged: a list claims {} items", claimed));
        }
        const auto count = static_cast<std::size_t>(claimed);
        if (property.role == corners) {
            corners_.resize(count);
            for (std::uint32_t& corner : corners_) {
                const double index = values_.next(property.type);
                corner = has_strips && index == -1 ? no_index : checked_index(index);
            }
        } else if (property.role == corner_uvs) {
            corner_uvs_.resize(count);
            for (float& value : corner_uvs_)
                value = static_cast<float>(values_.next(property.type));
        } else {
            for (std::size_t i = 0; i < count; ++i) values_.next(property.type);
        }
    }

    static bool is_whole_below(double value, double limit) {
        return value >= 0 && value < limit &&
               static_cast<double>(static_cast<std::int64_t>(value)) == value;
    }

    std::uint32_t checked_index(double index) const {
        if (!is_whole_below(index, static_cast<std::int64_t>(vertices_->count)))
            fail_on_index(index);
        return static_cast<std::uint32_t>(index);
    }

    [[noreturn]] void fail_on_index(double index) const {
        values_.fail(fmt::format("vertex {} does not exist: there are {}, counted from 0", index,
                                 vertices_->count));
    }

    double scalar(PlyRole role) const { return scalars_[static_cast<int>(role)]; }

    Rgb color() const { return {float(scalar(red)), float(scalar(green)), float(scalar(blue))}; }

    /// Whether the element's colours are the ones to read.
    bool take_colors_from(const PlyElement& element) {
        if (geometry_only_ || least_white(element) == 0) return false;
        if (&element != vertices_ && least_white(*vertices_) > 0) return false;
        colored_ = &element;
        return true;
    }

    void finish_colors(const Source& source) {
        const double white = decode_colors(raw_, least_white(*colored_));
        if (white == 255 && size_of(colored_->find(red)->type) == 2) {
            context_->warn(source.name +
                           ": its 16-bit colours are all small, so 255 is taken for white");
        }
    }

    void read_vertices(const PlyElement& element) {
        const bool has_normals =
            !geometry_only_ && element.find(nx) && element.find(ny) && element.find(nz);
        const bool has_uvs =
            !geometry_only_ && element.find(u) && element.find(v) && raw_.uvs.indices.empty();
        const bool has_colors = take_colors_from(element),
                   has_alphas = has_colors && element.find(alpha);
        reserve_more(raw_.positions, element.count);
        reserve_more(raw_.normals.values, has_normals ? element.count : 0);
        reserve_more(raw_.colors.values, has_colors ? element.count : 0);
        for_each_row(element, 0, [&] {
            const Vec3d position{scalar(x), scalar(y), scalar(z)};
            if (!is_coordinate(position.x) || !is_coordinate(position.y) ||
                !is_coordinate(position.z)) {
                values_.fail("a coordinate is not finite, or is more than 1e18 in size");
            }
            raw_.positions.push_back(position);
            if (has_normals)
                raw_.normals.values.push_back(Vec3f(Vec3d{scalar(nx), scalar(ny), scalar(nz)}));
            if (has_uvs)
                raw_.uvs.values.push_back(
                    {static_cast<float>(scalar(u)), static_cast<float>(scalar(v))});
            if (has_colors) raw_.colors.values.push_back(color());
            if (has_alphas) raw_.alphas.push_back(float(scalar(alpha)));
        });
    }

    /// What the vertices have comes before what the faces have.
    void read_faces(const PlyElement& element) {
        const bool has_uvs = !geometry_only_ && element.find(corner_uvs) &&
                             !(vertices_->find(u) && vertices_->find(v));
        const bool has_colors = take_colors_from(element), has_alphas = element.find(alpha);
        const bool has_textures = !geometry_only_ && element.find(texture_number);
        reserve_more(raw_.triangles, element.count);
        const std::uint64_t done =
            values_.take_plain_triangles(element, vertices_->count, raw_.triangles);
        for_each_row(element, done, [&] {
            const std::size_t first_triangle = raw_.triangles.size();
            add_face(corners_);
            if (has_colors)
                raw_.color_triangles(first_triangle, color(),
                                     has_alphas ? float(scalar(alpha)) : -1);
            if (has_textures) {
                const double number = scalar(texture_number);
                texture_numbers_.resize(first_triangle, no_index);
                texture_numbers_.resize(raw_.triangles.size(), is_whole_below(number, no_index)
                                                                   ? std::uint32_t(number)
                                                                   : no_index);
            }
            if (has_uvs && corner_uvs_.size() == 2 * corners_.size())
                add_corner_uvs(first_triangle);
        });
    }

    void add_face(std::span<const std::uint32_t> face) {
        if (const char* limit_error = raw_.face_limit_error(face.size())) values_.fail(limit_error);
        raw_.add_face(face);
    }

    /// Neighbours mostly agree, and those that are given one index for it share a vertex.
    void add_corner_uvs(std::size_t first_triangle) {
        std::vector<Uv>& uvs = raw_.uvs.values;
        if (corners_.size() < 3) return;
        latest_uvs_.resize(vertices_->count, no_index);
        for (std::size_t i = 0; i < corners_.size(); ++i) {
            const Uv uv{corner_uvs_[2 * i], corner_uvs_[2 * i + 1]};
            std::uint32_t& latest = latest_uvs_[corners_[i]];
            if (latest == no_index || uvs[latest] != uv) {
                latest = static_cast<std::uint32_t>(uvs.size());
                uvs.push_back(uv);
            }
            corners_[i] = latest;
        }
        raw_.uvs.add_face(first_triangle, corners_);
    }

    /// Every second triangle of a strip is wound the other way, and -1 starts a new strip.
    void add_strips() {
        std::size_t length = 0;
        for (std::size_t i = 0; i < corners_.size(); ++i) {
            length = corners_[i] == no_index ? 0 : length + 1;
            if (length < 3) continue;
            const std::size_t odd = 1 - length % 2;
            add_face(Triangle{corners_[i - 2 + odd], corners_[i - 1 - odd], corners_[i]});
        }
        corners_.clear();
    }

    Values values_;
    LoadContext* context_;
    bool geometry_only_;
    const PlyElement* vertices_ = nullptr;
    const PlyElement* colored_ = nullptr;
    RawMesh raw_;
    std::vector<std::uint32_t> texture_numbers_;
    /// The current row.
    std::array<double, static_cast<int>(other) + 1> scalars_{};
    std::vector<std::uint32_t> corners_;
    std::vector<float> corner_uvs_;
    /// Per position, the index of the texture coordinates that it had last.
    std::vector<std::uint32_t> latest_uvs_;
};

}  // namespace

PlyMesh read_ply_body(const Source& source, const PlyHeader& header, std::string_view body,
                      std::size_t header_lines, LoadContext& context) {
    if (header.encoding == PlyHeader::Encoding::little_endian) {
        return PlyBody(BinaryPlyValues<std::endian::little>(source, body), context)
            .read(header, source);
    }
    if (header.encoding == PlyHeader::Encoding::big_endian) {
        return PlyBody(BinaryPlyValues<std::endian::big>(source, body), context)
            .read(header, source);
    }
    // In UTF-16 the header's end is not found among the bytes, and the body comes with it.
    const text::Text text(body.empty() ? source.bytes : body, source.file);
    Scanner in(source, text.view(), body.empty() ? 0 : header_lines);
    if (body.empty()) read_ply_header(in);
    return PlyBody(AsciiPlyValues(source, in), context).read(header, source);
}

}  // namespace pluck::scenes
