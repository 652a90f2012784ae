// The files in page/, which the build embeds.
#pragma once

#include <string_view>

namespace pluck::output::page {

extern const std::string_view head_html, tail_html, style_css, pictures_js, viewer_js, list_js;

}  // namespace pluck::output::page
