// A command as plain data. The parser, the help, the manual page and the shell completions are all
// made from it, so they cannot disagree.
//
//     Command greet_command() {
//         Command command("greet", "Say hello");
//         auto& args = command.state<GreetArgs>();
//         command.argument("NAME", args.name, "Whom to greet");
//         command.option("--times", "N", args.times, "How often (default 1)").range(1, 100);
//         command.example("pluck greet world", "Greet everyone");
//         command.run = [&args] { return greet(args); };
//         return command;
//     }
#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "framework/values.hpp"

namespace pluck::cli {

enum class ExitStatus { success = 0, different = 1, bad_input = 2, failure = 3, interrupted = 130 };

/// The words that an option takes, and what each stands for.
template <class T>
using Choices = std::vector<std::pair<std::string, T>>;

/// Takes one value from the command line. Throws InputError, which need not name the option.
using Setter = std::function<void(std::string_view)>;

/// A positional argument, an option with a value, or a flag.
struct Option {
    std::string name;        ///< "--output", or "SCENE" for a positional argument.
    std::string short_name;  ///< "-o", or empty.
    std::string value_name;  ///< Empty for flags and positional arguments.
    std::string help;
    std::string group;
    std::vector<std::string> words;  ///< Offered by shell completion.
    bool takes_files = false;        ///< Whether completion offers file names too.
    bool is_required = false;
    bool repeats = false;
    Setter set;

    bool is_positional() const { return !name.starts_with('-'); }
    bool is_flag() const { return !is_positional() && value_name.empty(); }

    Option& required(bool value = true);
    /// Refuses numbers outside [low, high].
    Option& range(double low, double high);
    /// Completes to these words as well as to file names.
    Option& suggest(std::vector<std::string> suggestions);
};

struct Example {
    std::string line, purpose;
};

class Command {
public:
    Command(std::string command_name, std::string one_line);

    std::string name, summary;
    /// More about it, for help and the manual. Lines are wrapped; "\n" starts a paragraph.
    std::string description;
    std::deque<Option> options;
    std::vector<Example> examples;
    /// A command has either subcommands or options and a `run`.
    std::vector<Command> subcommands;
    /// Called once every value is set. Throws InputError for status 2; anything else is status 3.
    std::function<ExitStatus()> run;

    /// A new object that lives as long as the command and its copies, for options to fill.
    template <class T>
    T& state() {
        return *static_cast<T*>(states_.emplace_back(std::make_shared<T>()).get());
    }

    /// A positional argument, required unless `.required(false)` follows. T is anything that
    /// `parse_value` takes; a vector takes all that remain.
    template <class T>
    Option& argument(std::string_view capitals, T& target, std::string help) {
        return option(capitals, "", target, std::move(help)).required();
    }

    /// `names` is "--spp" or "-o,--output". The last value given wins, but a vector collects them.
    template <class T>
    Option& option(std::string_view names, std::string value_name, T& target, std::string help) {
        Option& added = custom(names, std::move(value_name), std::move(help),
                               [&target](std::string_view text) { parse_value(text, target); });
        added.repeats = requires { target.emplace_back(); };
        added.takes_files = std::is_assignable_v<T&, std::filesystem::path> ||
                            std::is_same_v<T, std::vector<std::filesystem::path>> ||
                            std::is_same_v<T, std::vector<std::string>>;
        return added;
    }

    /// An option that takes one of some words, which the help lists. `target` is a T, an optional
    /// T, or a vector of T, which takes a list with commas.
    template <class T, class Target>
    Option& choice(std::string_view names, Target& target, Choices<T> choices, std::string help) {
        std::vector<std::string> words;
        for (const auto& entry : choices) words.push_back(entry.first);
        constexpr bool is_list = std::is_same_v<Target, std::vector<T>>;
        return word_option(names, std::move(words), is_list, std::move(help),
                           [&target, all = std::move(choices)](std::size_t index) {
                               if constexpr (is_list) {
                                   target.push_back(all[index].second);
                               } else {
                                   target = all[index].second;
                               }
                           });
    }

    Option& flag(std::string_view names, bool& target, std::string help);

    /// An option with a parser of its own; a flag if `value_name` is empty.
    Option& custom(std::string_view names, std::string value_name, std::string help, Setter set);

    /// The heading in the help for the options added from here on.
    void group(std::string heading) { group_ = std::move(heading); }

    void example(std::string line, std::string purpose);

private:
    Option& word_option(std::string_view names, std::vector<std::string> words, bool is_list,
                        std::string help, std::function<void(std::size_t)> choose);

    std::string group_ = "Options";
    std::vector<std::shared_ptr<void>> states_;
};

/// The word for `value`, which must be among the choices.
template <class T>
std::string word_for(const Choices<T>& choices, const T& value) {
    for (const auto& [word, meaning] : choices) {
        if (meaning == value) return word;
    }
    return {};
}

}  // namespace pluck::cli
