// A JSON file in any encoding, with comments allowed.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "text/json/value.hpp"

namespace pluck::json {

class Document {
public:
    /// The most lists and objects within one another.
    static constexpr std::size_t max_depth = 256;

    /// Messages call it `name`. Throws InputError, naming the line, for bad syntax or nesting.
    Document(std::string_view bytes, std::string name);

    /// Returns `reader(root)`. A BadValue from it becomes an InputError such as
    /// "room.json:12: objects[2].scale: expected a number, not true".
    template <class Reader>
    auto read(Reader&& reader) const {
        try {
            return reader(root_);
        } catch (const BadValue& bad) {
            report(bad);
        }
    }

private:
    [[noreturn]] void report(const BadValue& bad) const;

    std::string name_;
    Value root_;
};

}  // namespace pluck::json
