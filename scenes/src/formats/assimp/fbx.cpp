// FBX: its unit and up axis, and the claims that Assimp would take on trust.
#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "formats/assimp/assimp.hpp"
#include "formats/assimp/node_graph.hpp"
#include "formats/assimp/parts.hpp"
#include "formats/common/bytes.hpp"
#include "formats/common/format_error.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

/// Which models hold which, gathered from the records of either encoding.
class FbxOutline {
public:
    /// `ids` are the record's 64-bit integers.
    void add_record(std::string_view name, std::span<const std::int64_t> ids, bool has_values,
                    std::size_t depth) {
        if (!has_values &&
            (name == "Layer" || (name.starts_with("LayerElement") && name != "LayerElement"))) {
            throw FormatError(fmt::format("a record {} lacks its number", text::excerpt(name)));
        }
        if (depth > max_node_depth) {
            throw FormatError(
                fmt::format("its records are nested deeper than the limit of {}", max_node_depth));
        }
        if (name == "Model" && !ids.empty()) models_.emplace(ids[0], models_.size());
        if (name == "Geometry" && !ids.empty()) latest_geometry_ = ids[0];
        if (name == "PolygonVertexIndex") meshes_.insert(latest_geometry_);
        if (name == "C" && ids.size() >= 2) connections_.emplace_back(ids[0], ids[1]);
    }

    NodeGraph graph() const {
        NodeGraph graph(models_.size());
        for (const auto& [child, parent] : connections_) {
            if (models_.contains(child) && models_.contains(parent)) {
                graph[models_.at(parent)].push_back(models_.at(child));
            }
        }
        return graph;
    }

    std::size_t models_with_meshes() const {
        std::set<std::int64_t> owners;
        for (const auto& [child, parent] : connections_) {
            if (meshes_.contains(child) && models_.contains(parent)) owners.insert(parent);
        }
        return owners.size();
    }

private:
    std::int64_t latest_geometry_ = 0;
    std::set<std::int64_t> meshes_;
    /// The root has the id 0.
    std::map<std::int64_t, std::size_t> models_{{0, 0}};
    std::vector<std::pair<std::int64_t, std::int64_t>> connections_;
};

/// Steps through the records of a binary file, without unpacking their arrays.
class BinaryFbxScanner {
public:
    BinaryFbxScanner(std::string_view bytes, FbxOutline& outline, UnpackBudget& budget)
        : bytes_(bytes), outline_(outline), budget_(budget) {}

    void scan() {
        constexpr std::size_t signature_size = 23;
        take(signature_size);
        is_wide_ = take<std::uint32_t>() >= 7500;
        scan_records(bytes_.size(), 0);
    }

private:
    std::string_view take(std::uint64_t size) {
        if (size > bytes_.size() - at_) {
            throw FormatError(fmt::format("is cut off or damaged at byte {}", at_));
        }
        return bytes_.substr(std::exchange(at_, at_ + size), size);
    }

    template <class T>
    T take() {
        return load_bytes<T>(take(sizeof(T)).data(), std::endian::little);
    }

    std::uint64_t take_size() { return is_wide_ ? take<std::uint64_t>() : take<std::uint32_t>(); }

    /// A record of zeros ends a list.
    void scan_records(std::uint64_t list_end, std::size_t depth) {
        while (at_ < list_end) {
            const std::uint64_t end = take_size(), properties = take_size();
            take_size();
            const std::string_view name = take(take<std::uint8_t>());
            if (end == 0) return;
            ids_.clear();
            for (std::uint64_t i = 0; i < properties; ++i) scan_property();
            outline_.add_record(name, ids_, properties > 0, depth);
            scan_records(end, depth + 1);
            take(end - at_);
        }
    }

    void scan_property() {
        constexpr std::string_view scalars = "CYIFD", arrays = "bcifdl";
        constexpr std::size_t scalar_sizes[] = {1, 2, 4, 4, 8}, item_sizes[] = {1, 1, 4, 4, 8, 8};
        const char type = take<char>();
        if (type == 'L') {
            ids_.push_back(take<std::int64_t>());
        } else if (type == 'S' || type == 'R') {
            take(take<std::uint32_t>());
        } else if (const std::size_t scalar = scalars.find(type); scalar != scalars.npos) {
            take(scalar_sizes[scalar]);
        } else if (const std::size_t array = arrays.find(type); array != arrays.npos) {
            budget_.claim(take<std::uint32_t>(), item_sizes[array], "its arrays");
            take<std::uint32_t>();  // whether it is compressed
            take(take<std::uint32_t>());
        } else {
            throw FormatError(fmt::format("is damaged at byte {}: no such type of value", at_ - 1));
        }
    }

    std::string_view bytes_;
    FbxOutline& outline_;
    UnpackBudget& budget_;
    std::size_t at_ = 0;
    bool is_wide_ = false;
    std::vector<std::int64_t> ids_;
};

/// Assimp corrupts its heap on anything else.
void check_base64(std::string_view text) {
    const auto is_digit = [](char c) {
        return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || (c >= '/' && c <= '9') ||
               c == '+';
    };
    const std::string_view digits = text.substr(0, text.find_last_not_of('=') + 1);
    if (text.size() % 4 != 0 || text.size() > digits.size() + 2 ||
        !std::ranges::all_of(digits, is_digit)) {
        throw FormatError("the Content of an embedded texture is damaged");
    }
}

/// A record is "Name: value, value {", and an array's length is "*12".
void scan_ascii_fbx(std::string_view text, FbxOutline& outline, UnpackBudget& budget) {
    std::string_view name;
    std::vector<std::int64_t> ids;
    std::size_t depth = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char first = text[at];
        const std::size_t stop = first == '"'   ? text.find('"', at + 1)
                                 : first == ';' ? text.find('\n', at)
                                                : text.find_first_of(" \t\r\n,:{}\";", at);
        if (stop == text.npos) break;
        const std::string_view word = text.substr(at + (first == '*'), stop - at - (first == '*'));
        std::int64_t number = 0;
        if (text[stop] == ':' || first == '{') {
            depth += first == '{';
            outline.add_record(std::exchange(name, word), ids, !ids.empty(), depth);
            ids.clear();
        } else if (first == '"') {
            if (name == "Content") check_base64(word.substr(1));
        } else if (first == '}') {
            depth -= depth > 0;
        } else if ((first == '*' || ids.size() < 2) &&
                   std::from_chars(word.data(), word.data() + word.size(), number).ec ==
                       std::errc{}) {
            first == '*' ? budget.claim(number, sizeof(double), "its arrays")
                         : ids.push_back(number);
        }
        at = stop + (stop == at || first == '"' || text[stop] == ':');
    }
    outline.add_record(name, ids, !ids.empty(), depth);
}

std::size_t nodes_with_meshes(const aiNode& node) {
    std::size_t count = node.mNumMeshes > 0;
    for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
        count += nodes_with_meshes(*child);
    }
    return count;
}

template <class T>
std::optional<T> fbx_setting(const aiScene& imported, const char* key) {
    T value{};
    const bool is_given = imported.mMetaData && imported.mMetaData->Get(key, value);
    return is_given ? std::optional(value) : std::nullopt;
}

}  // namespace

Scene read_fbx(const Source& source, LoadContext& context) {
    UnpackBudget budget(source.bytes.size());
    FbxOutline outline;
    std::optional<text::Text> ascii;
    if (source.bytes.starts_with("Kaydara FBX Binary")) {
        BinaryFbxScanner(source.bytes, outline, budget).scan();
    } else {
        scan_ascii_fbx(ascii.emplace(source.bytes).view(), outline, budget);
    }
    check_node_graph(outline.graph(), budget);

    const auto imported = import_with_assimp(ascii ? ascii->view() : source.bytes, "fbx");
    // Assimp passes over a mesh that it cannot read.
    const std::size_t stored = outline.models_with_meshes(),
                      read = nodes_with_meshes(*imported->mRootNode);
    if (read == 0 && stored > 0) throw FormatError("its meshes are empty or damaged");
    if (read < stored) {
        context.warn(fmt::format("{}: {} of its {} parts are empty or damaged, and are left out",
                                 source.name, stored - read, stored));
    }
    const double centimetres =
        fbx_setting<double>(*imported, "UnitScaleFactor")
            .value_or(fbx_setting<float>(*imported, "UnitScaleFactor").value_or(1));
    const auto name_of = [](const aiNode& node) { return std::string(node.mName.C_Str()); };
    Scene scene = convert_scene(*imported, centimetres / 100, nullptr, name_of, source, context);
    const std::int32_t axis = fbx_setting<std::int32_t>(*imported, "UpAxis").value_or(1);
    const double sign = fbx_setting<std::int32_t>(*imported, "UpAxisSign").value_or(1) < 0 ? -1 : 1;
    scene.up = axis == 0 ? Vec3d{sign, 0, 0} : axis == 2 ? Vec3d{0, 0, sign} : Vec3d{0, sign, 0};
    return scene;
}

}  // namespace pluck::scenes
