// The $parameters of a scene: those given with -D, and the file's own <default>s.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "formats/mitsuba/xml/inputs.hpp"

namespace pluck::mitsuba {

class Parameters {
public:
    explicit Parameters(Inputs& inputs);

    /// A value that it has already is kept.
    void add_default(const std::string& name, const std::string& value);

    /// Replaces each $name, taking the longest name that fits. "\$" is a plain dollar sign.
    std::string substitute(std::string_view written, const Place& place);

    /// Throws InputError if the user has set one that the file never mentions.
    void check_all_known(std::string_view file_name) const;

private:
    struct Entry {
        std::string value;
        bool is_mentioned = false;
    };

    Inputs& inputs_;
    std::map<std::string, Entry, std::less<>> entries_;
};

}  // namespace pluck::mitsuba
