#include <doctest/doctest.h>

#include <random>

#include <pluck/error.hpp>

#include "scenes/text/encodings.hpp"
#include "support/files.hpp"
#include "text/file_bytes.hpp"
#include "text/line_reader.hpp"

namespace pluck::test {
namespace {

using Lines = std::vector<std::string>;

Lines lines_of(std::string_view clean) {
    Lines lines;
    while (!clean.empty()) lines.emplace_back(text::take_line(clean));
    return lines;
}

Lines streamed_lines(std::string_view bytes) {
    const ScratchFolder folder;
    text::LineReader reader(folder.write("text", bytes));
    Lines lines;
    while (const auto line = reader.next()) lines.emplace_back(*line);
    return lines;
}

void check_lines(const std::string& bytes, const Lines& expected) {
    CHECK(lines_of(text::Text(bytes).view()) == expected);
    CHECK(streamed_lines(bytes) == expected);
}

}  // namespace

TEST_CASE("every encoding and line end gives the same lines") {
    const Lines expected{"v 1 2 3", "", "café € 🌲"};
    check_lines("v 1 2 3\n\ncafé € 🌲", expected);
    check_lines("\uFEFFv 1 2 3\r\n\r\ncafé € 🌲\r\n", expected);
    check_lines("v 1 2 3\r\r\uFEFFcafé € 🌲\r\x1A", expected);
    check_lines("v 1 2 3\r\n\rcaf\xE9 \x80 🌲\n", expected);
    for (const bool big : {false, true}) {
        check_lines(wide_bytes<char16_t>(u"\uFEFFv 1 2 3\r\n\r\ncafé € 🌲\r\n", big), expected);
        check_lines(wide_bytes<char16_t>(u"v 1 2 3\r\rcafé € 🌲", big), expected);
        check_lines(wide_bytes<char32_t>(U"\uFEFFv 1 2 3\n\ncafé € 🌲", big), expected);
    }
}

TEST_CASE("broken characters become valid UTF-8") {
    check_lines("\xC0\xAF \xED\xA0\x80 \xE2\x82", {"À¯ í\u00A0€ â‚"});
    check_lines(wide_bytes<char16_t>(u"\uFEFF\xD800x\xDC00", false) + "y", {"\uFFFDx\uFFFD\uFFFD"});
}

TEST_CASE("clean text is not copied") {
    const std::string bytes = "\uFEFF" + std::string(200, 'a') + "\r\né\n";
    CHECK(text::Text(bytes).view().data() == bytes.data() + 3);
}

TEST_CASE("where the pieces of a stream part makes no difference") {
    const std::string_view atoms[] = {"a", "b", "\r", "\n", "é", "🌲", "\xE9", "\xF0", "\xD8"};
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial) {
        std::string bytes;
        for (int i = 0; i < 300; ++i) bytes += atoms[random() % (random() % 8 == 0 ? 9 : 2)];
        const auto encoding = static_cast<text::Encoding>(trial % 5);
        std::string whole, pieced, waiting;
        text::decode(bytes, encoding, true, whole);
        for (const char byte : bytes) {
            waiting += byte;
            waiting.erase(0, text::decode(waiting, encoding, false, pieced));
        }
        text::decode(waiting, encoding, true, pieced);
        REQUIRE(lines_of(pieced) == lines_of(whole));
    }
}

TEST_CASE("an endless line and an unreadable file are refused by name") {
    CHECK_THROWS_WITH_AS(streamed_lines("a\n" + std::string(2 << 20, 'a')),
                         doctest::Contains("text:2: the line is longer"), InputError);
    const ScratchFolder folder;
    CHECK_THROWS_WITH_AS(text::FileBytes{folder.path()}, doctest::Contains("folder"), InputError);
    CHECK_THROWS_WITH_AS(text::FileBytes{folder / "gone"}, doctest::Contains("gone"), InputError);
}

}  // namespace pluck::test
