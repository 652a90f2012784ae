#include "formats/mitsuba/xml/xml_tree.hpp"

#include <algorithm>
#include <new>

#include "text/words.hpp"

namespace pluck::mitsuba {

XmlTree::XmlTree(std::string_view text, const XmlFile& file, Parameters& parameters)
    : file_(file), parameters_(parameters) {
    for (auto at = text.find('\n'); at != text.npos; at = text.find('\n', at + 1)) {
        line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    }
    const pugi::xml_parse_result result = document_.load_buffer(
        text.data(), text.size(),
        pugi::parse_default | pugi::parse_doctype | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result) {
        place_at(result.offset).fail("malformed XML: " + text::lower_case(result.description()));
    }
    for (const pugi::xml_node node : document_.children()) {
        const Place place = place_at(node.offset_debug());
        if (node.type() == pugi::node_element && node != root()) {
            place.fail("malformed XML: a second element follows the outermost one");
        }
        if (std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
            place.fail("XML entities are not expanded; use <default> and $parameters instead");
        }
    }
}

Place XmlTree::place_at(std::ptrdiff_t offset) const {
    const auto lines_before = std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin();
    return {&file_, static_cast<std::size_t>(lines_before) + 1};
}

Element XmlTree::element(pugi::xml_node node) const {
    Element element{node.name(), place_at(node.offset_debug()), {}};
    if (node.type() != pugi::node_element) {
        element.place.fail("expected an element, not the text " + text::excerpt(node.value()));
    }
    for (const pugi::xml_attribute attribute : node.attributes()) {
        element.attributes.emplace_back(attribute.name(),
                                        parameters_.substitute(attribute.value(), element.place));
    }
    return element;
}

void XmlTree::check_empty(pugi::xml_node node) const {
    if (!node.first_child()) return;
    element(node.first_child()).fail(std::string("cannot lie within <") + node.name() + '>');
}

Transform XmlTree::transform(pugi::xml_node node) const {
    Transform product;
    for (const pugi::xml_node child : node.children()) {
        const Element step = element(child);
        product = read_transform_step(step) * product;
        check_empty(child);
        for (const Vec3d column : {product.x, product.y, product.z, product.translation}) {
            if (length(column) > largest) step.fail("leads beyond the limit of 1e18");
        }
    }
    return product;
}

}  // namespace pluck::mitsuba
