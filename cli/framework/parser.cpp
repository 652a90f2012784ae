#include "framework/parser.hpp"

#include <CLI/CLI.hpp>

#include <algorithm>

#include <pluck/error.hpp>

#include "framework/console.hpp"
#include "framework/help.hpp"

namespace pluck::cli {
namespace {

[[noreturn]] void throw_usage_error(const std::string& cause, const std::string& path) {
    throw InputError(cause + "; see '" + path + " --help'");
}

CLI::Option* declare(CLI::App& app, const Option& option) {
    const std::string names =
        option.short_name.empty() ? option.name : option.short_name + ',' + option.name;
    if (option.is_flag()) return app.add_flag(names)->disable_flag_override();
    CLI::Option* declared = app.add_option(names)->take_all();
    if (option.is_positional() && option.repeats) declared->expected(1, -1)->allow_extra_args();
    return declared;
}

void apply(const Option& option, const std::vector<std::string>& values) {
    try {
        if (option.repeats) {
            for (const std::string& value : values) option.set(value);
        } else if (!values.empty()) {
            option.set(values.back());
        }
    } catch (const InputError& error) {
        throw InputError(option.name + ": " + error.what());
    }
}

/// The option that wants a value after `word`, which may be "--output", "--output=", "-o" or "-qo".
const Option* option_awaiting_value(const Command& command, std::string_view word) {
    const bool is_short = word.starts_with('-') && !word.starts_with("--");
    for (const Option& option : command.options) {
        if (option.is_flag() || option.is_positional()) continue;
        if (word == option.name || word == option.name + '=') return &option;
        if (is_short && option.short_name.ends_with(word.back())) return &option;
    }
    return nullptr;
}

void set_options(const Command& command, const std::string& path,
                 std::span<const std::string> words) {
    CLI::App app;
    app.set_help_flag();
    app.allow_extras();
    std::vector<const CLI::Option*> parsed;
    parsed.reserve(command.options.size());
    for (const Option& option : command.options) parsed.push_back(declare(app, option));
    try {
        app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::ArgumentMismatch& error) {
        // An option takes any word for its value, so only the last one can be left without.
        const Option* unfinished = option_awaiting_value(command, words.back());
        throw_usage_error(unfinished ? unfinished->name + " needs a value" : error.what(), path);
    } catch (const CLI::ParseError& error) {
        throw_usage_error(error.what(), path);
    }
    for (const std::string& extra : app.remaining()) {
        if (extra == "--") continue;
        const char* kind = extra.starts_with('-') ? "unknown option '" : "unexpected argument '";
        throw_usage_error(kind + extra + "'", path);
    }
    for (std::size_t i = 0; i < parsed.size(); ++i) {
        const Option& option = command.options[i];
        if (option.is_required && parsed[i]->empty()) {
            throw_usage_error(option_label(option) + " is required", path);
        }
        apply(option, parsed[i]->results());
    }
}

bool asks_for_help(std::span<const std::string> words) {
    return std::any_of(words.begin(), std::ranges::find(words, "--"),
                       [](const std::string& word) { return word == "--help" || word == "-h"; });
}

[[noreturn]] void throw_no_command(const Command& parent, const std::string& path,
                                   std::span<const std::string> words) {
    std::string cause =
        words.empty() ? "expected a command" : "'" + words[0] + "' is not a command";
    const char* separator = " (choose from ";
    for (const Command& command : parent.subcommands) {
        cause += std::exchange(separator, ", ") + command.name;
    }
    throw_usage_error(cause + ')', path);
}

}  // namespace

ExitStatus dispatch(const Command& program, std::span<const std::string> words) {
    if (!words.empty() && words[0] == "--version") {
        print(program.name + " " PLUCK_VERSION "\n");
        return ExitStatus::success;
    }
    const bool starts_with_help = !words.empty() && words[0] == "help";
    if (starts_with_help) words = words.subspan(1);

    const Command* command = &program;
    std::string path = program.name;
    for (; !words.empty(); words = words.subspan(1)) {
        const auto found = std::ranges::find(command->subcommands, words[0], &Command::name);
        if (found == command->subcommands.end()) break;
        command = &*found;
        path += ' ' + command->name;
    }
    if (starts_with_help || asks_for_help(words)) {
        print(help_text(*command, path));
        return ExitStatus::success;
    }
    if (!command->run) throw_no_command(*command, path, words);
    set_options(*command, path, words);
    return command->run();
}

}  // namespace pluck::cli
