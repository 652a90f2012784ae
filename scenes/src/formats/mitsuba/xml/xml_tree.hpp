// One XML file as pugixml parses it, with the line of each node.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <pugixml.hpp>

#include "formats/mitsuba/xml/element.hpp"
#include "formats/mitsuba/xml/parameters.hpp"

namespace pluck::mitsuba {

/// Failures are InputErrors that name file and line.
class XmlTree {
public:
    /// `text` is clean text, and is copied. A file that declares entities is refused.
    XmlTree(std::string_view text, const XmlFile& file, Parameters& parameters);

    pugi::xml_node root() const { return document_.document_element(); }

    /// Fails if the node is bare text.
    Element element(pugi::xml_node node) const;
    /// Fails if anything lies within the node.
    void check_empty(pugi::xml_node node) const;
    /// The product of the steps within the node, of which the first is applied first.
    Transform transform(pugi::xml_node node) const;

private:
    Place place_at(std::ptrdiff_t offset) const;

    const XmlFile& file_;
    Parameters& parameters_;
    std::vector<std::ptrdiff_t> line_ends_;
    pugi::xml_document document_;
};

}  // namespace pluck::mitsuba
