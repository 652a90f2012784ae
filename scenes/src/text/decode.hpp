// Text as Windows, editors and spreadsheets save it, turned into clean text.
//
// Clean text is UTF-8 without byte-order marks or DOS end-of-file marks, whose lines end in "\n" or
// "\r\n". The last line may have no end. Lines keep their numbers.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pluck::text {

class FileBytes;

/// With `utf8`, each byte that is not valid UTF-8 is read as Windows-1252, which covers Latin-1.
enum class Encoding { utf8, utf16_little, utf16_big, utf32_little, utf32_big };

/// Goes by the byte-order mark or, without one, by where the zero bytes are.
Encoding detect_encoding(std::string_view first_bytes);

/// Appends `bytes` to `clean` as clean text, and returns how many it used. Unless they are the
/// last of the file, it may leave a few whose meaning depends on what follows.
std::size_t decode(std::string_view bytes, Encoding encoding, bool last, std::string& clean);

/// A whole file as clean text. Bytes that are clean already, but for a leading mark, are not
/// copied, so they must outlive this object.
class Text {
public:
    /// If `file` holds the bytes on demand, it goes through them and leaves them released.
    explicit Text(std::string_view bytes, const FileBytes* file = nullptr);

    std::string_view view() const { return original_.empty() ? converted_ : original_; }

private:
    std::string_view original_;
    std::string converted_;
};

/// Removes the first line from clean text, and returns it without its end.
inline std::string_view take_line(std::string_view& clean) {
    std::string_view line = clean.substr(0, clean.find('\n'));
    clean.remove_prefix(line.size() < clean.size() ? line.size() + 1 : line.size());
    if (line.ends_with('\r')) line.remove_suffix(1);
    return line;
}

}  // namespace pluck::text
