// The few SVG elements that charts are drawn with. Lengths are in pixels, and y runs down.
#pragma once

#include <string>
#include <string_view>

namespace pluck::output {

/// `text` as it may stand in an XML element or attribute.
std::string xml_escaped(std::string_view text);

class Svg {
public:
    /// `attributes` is markup; `words` and `tooltip` are any text.
    void text(double x, double y, std::string_view words, std::string_view attributes = {});
    void rectangle(double x, double y, double width, double height, std::string_view color,
                   std::string_view tooltip = {});
    void path(std::string_view steps, std::string_view color, std::string_view attributes = {});

    std::string document(double width, double height) const;

private:
    std::string elements_;
};

}  // namespace pluck::output
