#include "formats/assimp/checked_xml.hpp"

#include <charconv>
#include <new>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/common/raw_mesh.hpp"
#include "formats/common/scanner.hpp"
#include "text/words.hpp"

namespace pluck::scenes {

CheckedXml::CheckedXml(std::string bytes, std::string place) : place_(std::move(place)) {
    const text::Text clean(bytes);
    text_ = clean.view().data() == bytes.data() ? std::move(bytes) : std::string(clean.view());
    const pugi::xml_parse_result result =
        document_.load_buffer(text_.data(), text_.size(),
                              pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (result) return;
    const bool is_at_end = text_.find('<', result.offset + 1) == text_.npos;
    fail_at(result.offset, fmt::format("the XML is {}: {}", is_at_end ? "cut off" : "damaged",
                                       text::lower_case(result.description())));
}

void CheckedXml::fail_at(std::ptrdiff_t offset, std::string_view cause) const {
    const std::size_t line = 1 + count_line_ends(text().substr(0, offset));
    throw InputError(fmt::format("{}:{}: {}", place_, line, cause));
}

void CheckedXml::fail(pugi::xml_node element, std::string_view cause) const {
    fail_at(element.offset_debug(), fmt::format("<{}>: {}", element.name(), cause));
}

double CheckedXml::coordinate(pugi::xml_node element, const char* attribute) const {
    const std::string_view word = text::trimmed(element.attribute(attribute).value());
    const std::optional<double> value = parse_real(word);
    if (value && is_coordinate(*value)) return *value;
    fail(element, fmt::format("{} must be a finite number, at most 1e18 in size, not {}", attribute,
                              text::excerpt(word)));
}

std::uint64_t CheckedXml::whole_number(pugi::xml_node element, const char* attribute) const {
    const std::string_view word = text::trimmed(element.attribute(attribute).value());
    const char* const end = word.data() + word.size();
    std::uint64_t value = 0;
    const auto [stop, error] = std::from_chars(word.data(), end, value);
    if (stop == end && error == std::errc{}) return value;
    fail(element, fmt::format("{} must be a whole number, 0 or more, not {}", attribute,
                              text::excerpt(word)));
}

}  // namespace pluck::scenes
