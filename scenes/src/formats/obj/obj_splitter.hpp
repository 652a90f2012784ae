// Splitting an OBJ file into chunks that can be parsed on their own.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "formats/common/page_window.hpp"
#include "text/decode.hpp"

namespace pluck::scenes {

/// Whole statements, as clean text.
struct ObjText {
    std::string text;
    std::size_t lines_before = 0;
};

/// Decodes as it goes, so that a file in any encoding takes no more memory than a few chunks.
class ObjSplitter {
public:
    explicit ObjSplitter(const Source& source)
        : unread_(source.bytes),
          encoding_(text::detect_encoding(unread_)),
          window_(source, unread_) {}

    bool done() const { return unread_.empty(); }

    ObjText next();

private:
    std::string_view unread_;
    text::Encoding encoding_;
    PageWindow window_;
    /// The start of a statement that the latest chunk had no end for.
    std::string begun_;
    std::size_t lines_ = 0;
};

}  // namespace pluck::scenes
