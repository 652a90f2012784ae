// Accepting new images as references.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <system_error>

#include <pluck/error.hpp>
#include <pluck/internal/file.hpp>
#include <pluck/internal/regression.hpp>
#include <pluck/output/image_file.hpp>

#include "regression/folders.hpp"

namespace pluck {
namespace {

namespace fs = std::filesystem;

void refuse_special_file(const fs::path& file) {
    if (std::error_code absent; fs::is_other(file, absent)) {
        throw InputError(file.string() + ": is not a file");
    }
}

std::string bytes_of_image(const fs::path& file) {
    refuse_special_file(file);
    return read_file(file, std::numeric_limits<std::size_t>::max());
}

std::string real_name(const fs::path& file) {
    std::error_code error;
    const fs::path real = fs::weakly_canonical(file, error);
    return error ? file : real;
}

}  // namespace

void accept_image(const fs::path& image, const fs::path& reference) {
    // The very bytes that are checked are written.
    const std::string bytes = bytes_of_image(image);
    const Image pixels = decode_image(std::as_bytes(std::span(bytes)), image.string());
    if (std::ranges::any_of(pixels.values(), [](float value) { return std::isnan(value); })) {
        throw InputError(image.string() + ": has a NaN, which nothing would ever match");
    }
    refuse_special_file(reference);
    output::make_folder_for(reference);
    write_file(reference, bytes);
}

void update_references(const Suite& suite, std::span<const Comparison> comparisons,
                       const std::function<void(const Comparison&, std::string_view)>& outcome) {
    // Through links, one file may be the reference of several names, which must then agree.
    std::multimap<std::string, const Comparison*> users;
    for (const Comparison& each : comparisons) {
        users.emplace(real_name(suite.reference_file(each.name)), &each);
    }
    const auto accept = [&](const Comparison& ours) {
        const fs::path image = suite.image_file(ours.name);
        const fs::path reference = suite.reference_file(ours.name);
        for (auto [user, end] = users.equal_range(real_name(reference)); user != end; ++user) {
            const Comparison& theirs = *user->second;
            if (&theirs == &ours) continue;
            if (theirs.verdict == Verdict::missing ||
                bytes_of_image(suite.image_file(theirs.name)) != bytes_of_image(image)) {
                throw InputError(fmt::format("{}: is, by a link, also the reference of {}",
                                             reference.string(), theirs.name));
            }
        }
        accept_image(image, reference);
    };
    for (const Comparison& each : comparisons) {
        if (each.matches() || each.verdict == Verdict::missing) continue;
        std::string refusal;
        try {
            accept(each);
        } catch (const InputError& error) {
            refusal = error.what();
        }
        outcome(each, refusal);
    }
}

}  // namespace pluck
