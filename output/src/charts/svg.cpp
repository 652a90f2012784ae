#include "charts/svg.hpp"

#include <fmt/format.h>

#include <pluck/internal/utf8.hpp>

namespace pluck::output {
namespace {

// The bytes of the character that starts `text`, or 0 unless it is UTF-8 that XML allows.
std::size_t xml_character_size(std::string_view text) {
    const auto first = first_utf8_character(text);
    if (!first || is_control(first->code)) return 0;
    return first->code == 0xFFFE || first->code == 0xFFFF ? 0 : first->size;
}

}  // namespace

std::string xml_escaped(std::string_view text) {
    std::string escaped;
    while (!text.empty()) {
        const std::size_t size = xml_character_size(text);
        if (size == 0) {
            escaped += "\xEF\xBF\xBD";
        } else if (std::string_view("<>&\"'").find(text[0]) != std::string_view::npos) {
            escaped += fmt::format("&#{};", static_cast<int>(text[0]));
        } else {
            escaped += text.substr(0, size);
        }
        text.remove_prefix(size == 0 ? 1 : size);
    }
    return escaped;
}

void Svg::text(double x, double y, std::string_view words, std::string_view attributes) {
    if (words.empty()) return;
    elements_ += fmt::format("<text x='{:.1f}' y='{:.1f}' {}>{}</text>\n", x, y, attributes,
                             xml_escaped(words));
}

void Svg::rectangle(double x, double y, double width, double height, std::string_view color,
                    std::string_view tooltip) {
    elements_ += fmt::format(
        "<rect x='{:.1f}' y='{:.1f}' width='{:.1f}' height='{:.1f}' fill='{}'>"
        "<title>{}</title></rect>\n",
        x, y, width, height, color, xml_escaped(tooltip));
}

void Svg::path(std::string_view steps, std::string_view color, std::string_view attributes) {
    elements_ +=
        fmt::format("<path d='{}' fill='none' stroke='{}' {}/>\n", steps, color, attributes);
}

std::string Svg::document(double width, double height) const {
    return fmt::format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{0:.0f}' height='{1:.0f}' "
        "viewBox='0 0 {0:.0f} {1:.0f}' font-family='sans-serif' font-size='12' fill='#222'>\n"
        "<rect width='100%' height='100%' fill='white'/>\n{2}</svg>\n",
        width, height, elements_);
}

}  // namespace pluck::output
