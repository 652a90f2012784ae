#include "charts/svg.hpp"

#include <fmt/format.h>

#include <bit>

namespace pluck::output {
namespace {

// The bytes of the character that starts `text`, or 0 unless it is UTF-8 that XML allows.
std::size_t xml_character_size(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return lead >= ' ' && lead != 0x7F ? 1 : 0;
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size < 2 || size > 4 || size > text.size()) return 0;
    char32_t code = lead & (0x7F >> size);
    for (const char byte : text.substr(1, size - 1)) {
        if ((byte & 0xC0) != 0x80) return 0;
        code = code << 6 | (byte & 0x3F);
    }
    constexpr char32_t least[] = {0, 0, 0xA0, 0x800, 0x10000};
    const bool excluded = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
    return code >= least[size] && code <= 0x10FFFF && !excluded ? size : 0;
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
