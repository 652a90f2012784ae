// The objects of a Mitsuba scene, each a named plugin with properties, as its XML gave them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/transform.hpp>
#include <pluck/output/color.hpp>

namespace pluck::mitsuba {

/// The bound on any length, factor or brightness.
inline constexpr double largest = Mesh::max_coordinate;

struct XmlFile {
    /// What messages call it. That of an included file starts with the place that includes it.
    std::string name;
    std::filesystem::path folder;
    /// The first number of its version: 0, 2 or 3.
    int version = 3;
};

struct Place {
    const XmlFile* file = nullptr;
    std::size_t line = 0;

    /// "scene.xml:12"
    std::string text() const;
    /// Throws InputError.
    [[noreturn]] void fail(std::string_view cause) const;
};

struct Plugin;

/// Each accessor throws InputError if the value is of another type, or out of range.
struct Property {
    /// In snake case, whatever the version, and as the file has it. A nested plugin may have none.
    std::string name, written_name;
    Place place;
    std::variant<bool, double, std::string, Vec3d, Rgb, Transform, const Plugin*> value;
    /// Whether it has been looked up, so that what nothing reads can be reported.
    mutable bool is_used = false;

    template <class T>
    const T* get_if() const {
        return std::get_if<T>(&value);
    }
    /// Null unless it is a nested plugin with this tag.
    const Plugin* plugin(std::string_view tag) const;

    bool boolean() const;
    double number(double low = -largest, double high = largest) const;
    int integer(int low, int high) const;
    const std::string& string() const;
    Vec3d vector() const;
    /// A unit vector.
    Vec3d direction() const;
    const Transform& transform() const;
    /// The position of a string among `words`, in any letter case.
    std::size_t choice(std::initializer_list<std::string_view> words) const;

    [[noreturn]] void fail(std::string_view cause) const;
};

struct Plugin {
    /// As in <bsdf type="diffuse" id="white">.
    std::string tag, type, id;
    Place place;
    std::vector<Property> properties;

    /// Whether it was written for Mitsuba 0.x, where some defaults and conventions differ.
    bool is_legacy() const { return place.file->version < 2; }

    /// Null if absent. These and all below mark what they find as used.
    const Property* find(std::string_view name) const;
    const Property& at(std::string_view name) const;
    /// The nested or referenced plugins with this tag.
    std::vector<const Plugin*> children(std::string_view tag) const;
    /// Null if there is none. Throws InputError if there are several.
    const Plugin* child(std::string_view tag) const;

    bool boolean(std::string_view name, bool absent) const;
    double number(std::string_view name, double absent, double low = -largest,
                  double high = largest) const;
    int integer(std::string_view name, int absent, int low, int high) const;
    /// The identity if absent. Throws InputError if it flattens space.
    Transform to_world() const;

    /// For properties that have no bearing on the picture.
    void ignore(std::initializer_list<std::string_view> names) const;
    /// For a number or boolean whose other values Pluck cannot honour.
    void ignore_if_equal(std::string_view name, double harmless) const;

    /// `the bsdf "diffuse"`
    std::string description() const;
    [[noreturn]] void fail(std::string_view cause) const;
};

}  // namespace pluck::mitsuba
