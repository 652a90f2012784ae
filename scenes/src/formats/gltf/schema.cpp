#include "formats/gltf/schema.hpp"

#include <limits>
#include <map>

#include <fmt/format.h>

#include "formats/gltf/rules.hpp"

namespace pluck::gltf {
namespace {

/// Copies values to `text` as it checks them.
class Checker {
public:
    explicit Checker(const json::Value& root) : root_(root) {}

    std::string text;

    void copy_item(const json::Value& value, const Rule& rule) {
        constexpr std::uint64_t most_bytes = std::uint64_t{1} << 48;
        switch (rule.kind) {
            case Kind::boolean:
                return write(value.boolean());
            // With an exponent, since tinygltf cuts whole numbers to 32 bits.
            case Kind::number:
                return write(fmt::format("{:.16e}", value.number()));
            case Kind::integer:
                return write(value.integer(0, std::numeric_limits<int>::max()));
            case Kind::size:
                return write(value.integer(0, most_bytes));
            case Kind::index:
                return write(checked_index(value, rule.target));
            case Kind::string:
                return rule.key == "uri" ? void(value.string()) : write_string(value.string());
            case Kind::object:
            case Kind::dictionary:
                return copy_members(value, rule);
        }
    }

private:
    template <class T>
    void write(const T& value) {
        fmt::format_to(std::back_inserter(text), "{}", value);
    }

    void write_string(std::string_view string) {
        text += '"';
        for (const char c : string) {
            const bool is_special = c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ';
            is_special ? write(fmt::format("\\u{:04x}", int{c})) : write(c);
        }
        text += '"';
    }

    void close(char bracket) {
        if (text.back() == ',') text.pop_back();
        text += bracket;
    }

    std::size_t length_of(std::string_view target) const {
        const json::Value* owner = &root_;
        if (target == "lights") {
            owner = owner->find("extensions");
            if (owner) owner = owner->find("KHR_lights_punctual");
        }
        const json::Value* items = owner ? owner->find(target) : nullptr;
        return items ? items->list().size() : 0;
    }

    std::uint64_t checked_index(const json::Value& value, std::string_view target) {
        const auto [length, is_new] = lengths_.try_emplace(target);
        if (is_new) length->second = length_of(target);
        const std::uint64_t index = value.integer(0, std::numeric_limits<int>::max());
        if (index >= length->second) {
            value.fail(fmt::format("refers to {}[{}], but the file has {}", target, index,
                                   length->second));
        }
        return index;
    }

    void copy_property(std::string_view key, const json::Value& value, const Rule& rule) {
        if (rule.is_lenient && !value.is<std::string>()) return;
        const std::size_t start = text.size();
        write_string(key);
        text += ':';
        if (rule.length) {
            text += '[';
            for (const json::Value& item :
                 *rule.length ? value.tuple(*rule.length) : value.list()) {
                copy_item(item, rule);
                text += ',';
            }
            close(']');
        } else {
            copy_item(value, rule);
        }
        text += ',';
        if (rule.is_hidden) text.resize(start);
    }

    void copy_members(const json::Value& value, const Rule& rule) {
        const json::Value::Object& members = value.object();
        text += '{';
        if (rule.kind == Kind::dictionary) {
            for (const auto& [key, member] : members) copy_property(key, member, rule.members[0]);
            return close('}');
        }
        for (const Rule& property : rule.members) {
            const json::Value* member =
                property.is_required ? &value.at(property.key) : value.find(property.key);
            if (member) copy_property(property.key, *member, property);
        }
        close('}');
    }

    const json::Value& root_;
    std::map<std::string_view, std::size_t> lengths_;
};

}  // namespace

std::string checked_json(const json::Value& root) {
    Checker checker(root);
    checker.copy_item(root, file_rule());
    return std::move(checker.text);
}

}  // namespace pluck::gltf
