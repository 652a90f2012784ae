// pluck manual: the manual page, made from the commands themselves.
#include <fmt/format.h>

#include "commands/commands.hpp"
#include "framework/console.hpp"
#include "framework/help.hpp"

namespace pluck::cli {
namespace {

struct CommandPath {
    std::string path;  ///< "pluck bench traversal".
    const Command* command;
};

/// `root` and every command below it, each before its subcommands.
std::vector<CommandPath> command_paths(const Command& root, const std::string& prefix = "") {
    std::vector<CommandPath> paths{{prefix + root.name, &root}};
    for (const Command& subcommand : root.subcommands) {
        const auto below = command_paths(subcommand, prefix + root.name + ' ');
        paths.insert(paths.end(), below.begin(), below.end());
    }
    return paths;
}

/// One line of text that roff prints as it is, and that can be pasted into a shell.
std::string roff(std::string_view text) {
    std::string line = "\\&";
    for (const char letter : text) {
        line += letter == '-'    ? "\\-"
                : letter == '\\' ? "\\e"
                : letter == '\'' ? "\\(aq"
                : letter == '^'  ? "\\(ha"
                                 : std::string(1, letter);
    }
    return line + '\n';
}

std::string roff_entry(std::string_view term, std::string_view meaning) {
    return ".TP\n.ft B\n" + roff(term) + ".ft R\n" + roff(meaning);
}

std::string roff_body(const Command& command) {
    std::string text;
    for (const std::string_view paragraph : split(command.description, '\n')) {
        if (!paragraph.empty()) text += ".PP\n" + roff(paragraph);
    }
    for (const std::string& group : option_groups(command)) {
        text += ".PP\n" + roff(group + ':') + ".RS 2\n";
        for (const Option& option : command.options) {
            if (option.group == group) text += roff_entry(option_label(option), option.help);
        }
        text += ".RE\n";
    }
    if (command.examples.empty()) return text;
    text += ".PP\nExamples:\n.RS 2\n";
    for (const Example& example : command.examples) {
        text += roff_entry(example.line, example.purpose);
    }
    return text + ".RE\n";
}

std::string manual_page(const Command& root) {
    std::string page =
        ".TH PLUCK 1 \"\" \"Pluck " PLUCK_VERSION "\" \"User Commands\"\n.nh\n.ad l\n";
    page += ".SH NAME\npluck \\- " + root.summary + "\n.SH SYNOPSIS\n.nf\n";
    std::string sections;
    for (const auto& [path, command] : command_paths(root)) {
        if (!command->run) continue;
        page += roff(usage_line(*command, path));
        sections +=
            fmt::format(".SS {}\n", path) + roff(command->summary + '.') + roff_body(*command);
    }
    return page + ".fi\n.SH DESCRIPTION\n" + roff_body(root) + ".SH COMMANDS\n" + sections;
}

}  // namespace

Command manual_command() {
    Command command("manual", "Print the manual page, as roff");
    command.example("pluck manual | man -l -", "Read it without installing it");
    command.run = [] {
        print(manual_page(program()));
        return ExitStatus::success;
    };
    return command;
}

}  // namespace pluck::cli
