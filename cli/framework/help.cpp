#include "framework/help.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace pluck::cli {
namespace {

constexpr std::size_t help_width = 80;

/// Continues `line` with `text`, folded so that every line of it starts at column `indent`.
std::string wrapped(std::string line, std::string_view text, std::size_t indent) {
    std::string done;
    const auto end_line = [&] { done += std::exchange(line, "") + '\n'; };
    if (!line.empty() && line.size() + 2 > indent) end_line();
    for (const std::string_view word : split(text, ' ')) {
        if (line.size() > indent && line.size() + 1 + word.size() > help_width) end_line();
        line.resize(line.size() > indent ? line.size() + 1 : indent, ' ');
        line += word;
    }
    end_line();
    return done;
}

std::string options_help(const Command& command) {
    constexpr std::size_t help_column = 26;
    std::string text;
    for (const std::string& group : option_groups(command)) {
        text += fmt::format("\n{}:\n", group);
        for (const Option& option : command.options) {
            if (option.group != group) continue;
            text += wrapped("  " + option_label(option), option.help, help_column);
        }
    }
    return text;
}

std::string subcommands_help(const Command& command, std::string_view path) {
    constexpr std::size_t summary_column = 14;
    std::string text = "\nCommands:\n";
    for (const Command& subcommand : command.subcommands) {
        text += wrapped("  " + subcommand.name, subcommand.summary, summary_column);
    }
    return text + fmt::format("\n'{} COMMAND --help' describes one.\n", path);
}

}  // namespace

std::string usage_line(const Command& command, std::string_view path) {
    std::string line(path);
    if (!command.subcommands.empty()) line += " COMMAND";
    std::string required_options;
    for (const Option& option : command.options) {
        if (option.is_positional()) {
            const std::string label = option_label(option);
            line += option.is_required ? " " + label : " [" + label + "]";
        } else if (option.is_required) {
            const std::string& shortest =
                option.short_name.empty() ? option.name : option.short_name;
            required_options += fmt::format(" {} {}", shortest, option.value_name);
        }
    }
    return line + required_options + " [options]";
}

std::string option_label(const Option& option) {
    if (option.is_positional()) return option.name + (option.repeats ? "..." : "");
    std::string label = option.short_name.empty() ? "" : option.short_name + ", ";
    label += option.name;
    return option.is_flag() ? label : label + ' ' + option.value_name;
}

std::vector<std::string> option_groups(const Command& command) {
    std::vector<std::string> groups{"Arguments"};
    for (const Option& option : command.options) {
        if (option.group != "Options" && std::ranges::count(groups, option.group) == 0) {
            groups.push_back(option.group);
        }
    }
    groups.emplace_back("Options");
    std::erase_if(groups, [&](const std::string& group) {
        return std::ranges::count(command.options, group, &Option::group) == 0;
    });
    return groups;
}

std::string help_text(const Command& command, std::string_view path) {
    std::string text = wrapped("", command.summary + '.', 0);
    text += fmt::format("\nUsage: {}\n", usage_line(command, path));
    if (!command.description.empty()) {
        for (const auto paragraph : split(command.description, '\n')) {
            text += '\n' + wrapped("", paragraph, 0);
        }
    }
    if (!command.subcommands.empty()) text += subcommands_help(command, path);
    text += options_help(command);
    if (!command.examples.empty()) text += "\nExamples:\n";
    for (const Example& example : command.examples) {
        text += "  " + example.line + '\n' + wrapped("", example.purpose, 6);
    }
    return text;
}

}  // namespace pluck::cli
