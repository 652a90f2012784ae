// XML that is looked through before Assimp sees it.
#pragma once

#include <pugixml.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace pluck::scenes {

/// A document in any encoding, whose failures name the line. Entities are not expanded, and text is
/// trimmed.
class CheckedXml {
public:
    /// Messages start with `place`. Throws InputError for bad syntax.
    CheckedXml(std::string bytes, std::string place);

    pugi::xml_node root() const { return document_.document_element(); }
    /// As UTF-8.
    std::string_view text() const { return text_; }

    [[noreturn]] void fail(pugi::xml_node element, std::string_view cause) const;

    /// Each fails unless the attribute is there and is such a number.
    double coordinate(pugi::xml_node element, const char* attribute) const;
    std::uint64_t whole_number(pugi::xml_node element, const char* attribute) const;

private:
    [[noreturn]] void fail_at(std::ptrdiff_t offset, std::string_view cause) const;

    std::string text_, place_;
    pugi::xml_document document_;
};

/// A name without the prefix of its namespace.
inline std::string_view local_name(std::string_view name) {
    return name.substr(name.find(':') + 1);
}

}  // namespace pluck::scenes
