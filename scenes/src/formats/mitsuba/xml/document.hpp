// Mitsuba's XML, parsed into plugins.
#pragma once

#include <deque>

#include "formats/common/source.hpp"
#include "formats/mitsuba/xml/inputs.hpp"
#include "formats/mitsuba/xml/plugin.hpp"

namespace pluck::mitsuba {

/// Parameters are replaced, includes are spliced in and references lead to their plugins, among
/// which there is no cycle. A <spectrum> or <blackbody> that has no type is a plugin "spectrum"
/// whose properties are its attributes.
struct Document {
    /// Throws InputError, naming file and line.
    Document(const scenes::Source& source, Inputs& inputs);
    Document(const Document&) = delete;
    Document& operator=(const Document&) = delete;

    const Plugin& scene() const { return plugins.front(); }

    std::deque<XmlFile> files;
    std::deque<Plugin> plugins;
};

}  // namespace pluck::mitsuba
