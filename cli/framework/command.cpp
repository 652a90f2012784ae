#include "framework/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <pluck/error.hpp>

namespace pluck::cli {

Option& Option::required(bool value) {
    is_required = value;
    return *this;
}

Option& Option::range(double low, double high) {
    set = [low, high, unchecked = std::move(set)](std::string_view text) {
        if (const double value = parse_number(text); value < low || value > high) {
            throw InputError(fmt::format("must be from {} to {}, not {}", low, high, text));
        }
        unchecked(text);
    };
    return *this;
}

Option& Option::suggest(std::vector<std::string> suggestions) {
    words = std::move(suggestions);
    takes_files = true;
    return *this;
}

Command::Command(std::string command_name, std::string one_line)
    : name(std::move(command_name)), summary(std::move(one_line)) {}

Option& Command::flag(std::string_view names, bool& target, std::string help) {
    return custom(names, "", std::move(help), [&target](std::string_view) { target = true; });
}

Option& Command::custom(std::string_view names, std::string value_name, std::string help,
                        Setter set) {
    const std::vector<std::string_view> spellings = split(names, ',');
    Option& added = options.emplace_back();
    added.name = spellings.back();
    if (spellings.size() > 1) added.short_name = spellings.front();
    added.value_name = std::move(value_name);
    added.help = std::move(help);
    added.group = added.is_positional() ? "Arguments" : group_;
    added.set = std::move(set);
    return added;
}

Option& Command::word_option(std::string_view names, std::vector<std::string> words, bool is_list,
                             std::string help, std::function<void(std::size_t)> choose) {
    const std::string listed = fmt::format("{}", fmt::join(words, ", "));
    Setter set = [words, listed, is_list, choose = std::move(choose)](std::string_view text) {
        for (const std::string_view word : is_list ? split(text, ',') : std::vector{text}) {
            const auto found = std::ranges::find(words, word);
            if (found == words.end()) {
                throw InputError(fmt::format("'{}' is not one of {}", word, listed));
            }
            choose(found - words.begin());
        }
    };
    help += fmt::format(". {} of: {}", is_list ? "Any" : "One", listed);
    Option& added = custom(names, is_list ? "NAME,..." : "NAME", std::move(help), std::move(set));
    added.words = std::move(words);
    added.repeats = is_list;
    return added;
}

void Command::example(std::string line, std::string purpose) {
    examples.push_back({std::move(line), std::move(purpose)});
}

}  // namespace pluck::cli
