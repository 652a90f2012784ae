#include <csignal>
#include <exception>
#include <new>
#include <string>
#include <vector>

#include <pluck/error.hpp>

#include "commands.hpp"
#include "frame/console.hpp"
#include "parser/parser.hpp"

namespace pluck::cli {
namespace {

ExitStatus run_and_report(const std::vector<std::string>& words) {
    try {
        const ExitStatus status = dispatch(program(), words);
        flush_results();
        return status;
    } catch (const InputError& error) {
        report_error(error.what());
        return ExitStatus::bad_input;
    } catch (const std::bad_alloc&) {
        report_error("out of memory");
    } catch (const std::exception& error) {
        report_error(error.what());
    }
    return ExitStatus::failure;
}

}  // namespace
}  // namespace pluck::cli

int main(int argc, char** argv) {
    // A write past `ulimit -f` then fails as it would on a full disk, and is reported.
    std::signal(SIGXFSZ, SIG_IGN);
    return static_cast<int>(pluck::cli::run_and_report({argv + 1, argv + argc}));
}
