#include "formats/obj/mtl.hpp"

#include <array>
#include <sstream>

#include <fmt/format.h>

#include <pluck/error.hpp>

#include "formats/common/file_head.hpp"
#include "formats/common/scanner.hpp"
#include "text/words.hpp"

namespace pluck::scenes {
namespace {

enum class MtlValue { number, color, texture };

struct MtlKeyword {
    /// In lower case, and as tinyobjloader wants it.
    std::string_view found, clean;
    MtlValue value;
};

constexpr auto mtl_keywords = std::to_array<MtlKeyword>({
    {"kd", "Kd", MtlValue::color},           {"ks", "Ks", MtlValue::color},
    {"ke", "Ke", MtlValue::color},           {"tf", "Tf", MtlValue::color},
    {"kt", "Tf", MtlValue::color},           {"ns", "Ns", MtlValue::number},
    {"ni", "Ni", MtlValue::number},          {"d", "d", MtlValue::number},
    {"tr", "Tr", MtlValue::number},          {"illum", "illum", MtlValue::number},
    {"pr", "Pr", MtlValue::number},          {"pm", "Pm", MtlValue::number},
    {"map_kd", "map_Kd", MtlValue::texture}, {"map_ks", "map_Ks", MtlValue::texture},
    {"map_ke", "map_Ke", MtlValue::texture}, {"map_d", "map_d", MtlValue::texture},
    {"map_pr", "map_Pr", MtlValue::texture}, {"map_pm", "map_Pm", MtlValue::texture},
    {"pc", "Pc", MtlValue::number},          {"pcr", "Pcr", MtlValue::number},
    {"ps", "Ps", MtlValue::number},          {"map_ps", "map_Ps", MtlValue::texture},
    {"aniso", "aniso", MtlValue::number},    {"anisor", "anisor", MtlValue::number},
    {"bump", "bump", MtlValue::texture},     {"map_bump", "bump", MtlValue::texture},
    {"norm", "norm", MtlValue::texture},     {"map_kn", "norm", MtlValue::texture},
});

double mtl_number(std::string_view word, const Scanner& in) {
    const double value = in.real(word.substr(0, word.find('#')));
    if (!(std::abs(value) <= 1e9)) in.fail_on(word, "a finite number, at most 1e9 in size");
    return value;
}

std::string clean_number(Scanner& in) {
    std::string_view word = in.word();
    if (word == "-halo") word = in.word();
    return fmt::format("{:.9f}", mtl_number(word, in));
}

/// One number stands for all three; tinyobjloader would make it red.
std::string clean_color(Scanner& in) {
    std::string_view word = in.word();
    if (is_keyword(word, "spectral")) in.fail("spectra are not supported");
    const bool is_xyz = is_keyword(word, "xyz");
    if (is_xyz) word = in.word();
    Vec3d color = Vec3d{1, 1, 1} * mtl_number(word, in);
    const std::string_view second = word.find('#') == word.npos ? in.word() : "";
    if (!second.empty()) color = {color.x, mtl_number(second, in), mtl_number(in.word(), in)};
    if (is_xyz) {  // the matrix of IEC 61966-2-1
        color = {dot(color, {3.2406, -1.5372, -0.4986}), dot(color, {-0.9689, 1.8758, 0.0415}),
                 dot(color, {0.0557, -0.2040, 1.0570})};
    }
    return fmt::format("{} {} {}", color.x, color.y, color.z);
}

/// Removes up to `count` numbers from `rest`, and returns that many, filled up with `fallback`.
/// tinyobjloader would take the file's name for a missing one.
std::string take_option_numbers(std::string_view& rest, int count, double fallback,
                                const Scanner& in) {
    std::string numbers;
    for (int i = 0; i < count; ++i) {
        std::string_view after = rest;
        const std::string_view word = take_word(after);
        const bool given = parse_real(word).has_value();
        if (given) rest = after;
        numbers += fmt::format(" {}", given ? mtl_number(word, in) : fallback);
    }
    return numbers;
}

/// Removes the option at the front of `rest` and returns it cleaned, or nothing if there is none.
std::optional<std::string> take_texture_option(std::string_view& rest, const Scanner& in) {
    std::string_view after = rest;
    const std::string option = text::lower_case(take_word(after));
    std::string clean;
    if (option == "-o" || option == "-s" || option == "-t") {
        clean = option + take_option_numbers(after, 3, option == "-s" ? 1 : 0, in);
    } else if (option == "-bm" || option == "-boost") {
        clean = option + take_option_numbers(after, 1, 1, in);
    } else if (option == "-mm") {
        clean = option + take_option_numbers(after, 1, 0, in);
        clean += take_option_numbers(after, 1, 1, in);
    } else if (option == "-clamp") {
        clean = is_keyword(take_word(after), "on") ? "-clamp on" : "";
    } else if (option == "-imfchan") {
        const std::string channel = text::lower_case(take_word(after));
        if (channel.size() == 1) clean = "-imfchan " + channel;
    } else if (option == "-blendu" || option == "-blendv" || option == "-cc" ||
               option == "-texres" || option == "-type" || option == "-colorspace") {
        take_word(after);
    } else {
        return std::nullopt;
    }
    rest = after;
    return clean;
}

/// Options may stand before the name or, against the specification, after it.
std::string clean_texture(const Scanner& in) {
    std::string options = fmt::format("-imfchan {} ", unnamed_channel);
    std::string_view rest = in.rest_of_line();
    const auto take_options = [&] {
        const std::size_t before = rest.size();
        while (const auto option = take_texture_option(rest, in)) options += *option + ' ';
        return rest.size() < before;
    };
    take_options();
    const char *const start = rest.data(), *end = start;
    while (!take_word(rest).empty()) {
        end = rest.data();
        if (take_options() || text::trimmed(rest).starts_with("# ")) break;
    }
    const std::string_view name = unquoted(text::trimmed({start, end}));
    if (name.empty()) in.fail("no texture is named");
    return options + std::string(name);
}

/// Reads one material's statements, up to the next "newmtl". Returns whether there is one.
bool read_mtl_entry(Scanner& in, LoadContext& context, MtlEntry& entry) {
    std::string clean = "newmtl material\n";
    bool has_next = false;
    while (!has_next && in.next_line()) {
        in.join_continued_lines();
        const std::string word = text::lower_case(in.word());
        has_next = word == "newmtl";
        const auto* keyword = std::ranges::find(mtl_keywords, word, &MtlKeyword::found);
        if (keyword == mtl_keywords.end()) continue;
        try {
            const std::string value = keyword->value == MtlValue::number  ? clean_number(in)
                                      : keyword->value == MtlValue::color ? clean_color(in)
                                                                          : clean_texture(in);
            clean += fmt::format("{} {}\n", keyword->clean, value);
            entry.places[std::string(keyword->clean)] = in.place();
        } catch (const InputError& error) {
            context.warn(fmt::format("{}; {} is ignored", error.what(), keyword->clean));
        }
    }
    std::istringstream stream(clean);
    std::map<std::string, int> by_name;
    std::vector<tinyobj::material_t> materials;
    tinyobj::LoadMtl(&by_name, &materials, &stream, nullptr, nullptr);
    entry.values = std::move(materials.front());
    return has_next;
}

}  // namespace

std::list<MtlEntry> read_mtl(const Source& source, LoadContext& context) {
    reject_unsupported(source);
    const text::Text text(source.bytes);
    Scanner in(source, text.view());
    std::list<MtlEntry> entries;
    MtlEntry preamble;
    for (bool more = read_mtl_entry(in, context, preamble); more;) {
        if (entries.size() == max_materials)
            in.fail("there are more than the limit of 100,000 materials");
        entries.push_back(
            {.name = std::string(text::trimmed(in.rest_of_line())), .folder = source.folder});
        more = read_mtl_entry(in, context, entries.back());
    }
    return entries;
}

}  // namespace pluck::scenes
