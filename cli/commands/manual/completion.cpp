// pluck completion: shell completion. The scripts only pass the words typed so far to the program,
// so that they never fall behind its commands.
#include <algorithm>
#include <span>

#include "commands/commands.hpp"
#include "framework/console.hpp"

namespace pluck::cli {
namespace {

constexpr std::string_view bash_script = R"sh(_pluck() {
    local offers=() offer word=${COMP_WORDS[COMP_CWORD]}
    [[ $word == = ]] && word=
    mapfile -t offers < <("${1/#\~/$HOME}" completion bash -- "${COMP_WORDS[@]:0:COMP_CWORD+1}" 2>/dev/null)
    COMPREPLY=()
    for offer in "${offers[@]}"; do
        if [[ $offer == :files ]]; then
            compopt -o filenames 2>/dev/null
            mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
        elif [[ $offer == "$word"* ]]; then
            COMPREPLY+=("$offer")
        fi
    done
}
complete -F _pluck pluck
)sh";

constexpr std::string_view zsh_script = R"sh(#compdef pluck
_pluck() {
    local -a offers=(${(f)"$(${~words[1]} completion zsh -- "${(@)words[1,CURRENT]}" 2>/dev/null)"})
    (( ${offers[(Ie):files]} )) && _files
    compadd -- ${offers:#:files}
}
if [[ $funcstack[1] == _pluck ]]; then _pluck; else compdef _pluck pluck; fi
)sh";

constexpr std::string_view fish_script = R"sh(function __pluck_offers
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    for offer in ($words[1] completion fish -- $words "$word" 2>/dev/null)
        if test "$offer" = :files
            __fish_complete_path "$word"
        else
            printf '%s\n' $offer
        end
    end
end
complete -c pluck -f -a '(__pluck_offers)'
)sh";

void offer_values(const Option& option) {
    for (const std::string& word : option.words) print(word + '\n');
    if (option.takes_files) print(":files\n");
}

/// Prints what may stand in place of the last word, one to a line. The first is the program.
void offer_completions(const Command& root, std::span<const std::string> words) {
    const Command* command = &root;
    const Option* awaits_value = nullptr;
    for (const std::string& word : words.subspan(1, words.size() - 2)) {
        if (word == "=") continue;  // bash splits --name=value in three
        const auto below = std::ranges::find(command->subcommands, word, &Command::name);
        if (below != command->subcommands.end()) command = &*below;
        awaits_value = nullptr;
        for (const Option& option : command->options) {
            const bool is_named = word == option.name || word == option.short_name;
            if (is_named && !option.value_name.empty()) awaits_value = &option;
        }
    }
    if (awaits_value != nullptr) return offer_values(*awaits_value);

    const bool wants_option = words.back().starts_with('-');
    if (wants_option) print(command == &root ? "--help\n--version\n" : "--help\n");
    for (const Option& option : command->options) {
        if (wants_option && !option.is_positional()) print(option.name + '\n');
        if (!wants_option && option.is_positional()) offer_values(option);
    }
    for (const Command& subcommand : command->subcommands) print(subcommand.name + '\n');
}

}  // namespace

Command completion_command() {
    Command command("completion", "Print the completion script for a shell");
    auto& script = command.state<std::string_view>();
    auto& words = command.state<std::vector<std::string>>();
    Option& shell = command.choice<std::string_view>(
        "SHELL", script, {{"bash", bash_script}, {"zsh", zsh_script}, {"fish", fish_script}},
        "The shell");
    shell.required().value_name.clear();
    command.argument("WORD", words, "For the script's own use: a command line to complete")
        .required(false)
        .takes_files = false;
    command.example("source <(pluck completion bash)", "Turn completion on in this shell");
    command.run = [&] {
        if (words.size() >= 2) {
            offer_completions(program(), words);
        } else {
            print(script);
        }
        return ExitStatus::success;
    };
    return command;
}

}  // namespace pluck::cli
