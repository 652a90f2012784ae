#include "framework/run_program.hpp"

#include <csignal>
#include <exception>
#include <new>

#include <pluck/error.hpp>

#include "framework/console.hpp"
#include "framework/interrupt.hpp"
#include "framework/parser.hpp"

namespace pluck::cli {
namespace {

ExitStatus run_and_report(const Command& program, const std::vector<std::string>& words) {
    try {
        const ExitStatus status = dispatch(program, words);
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

int run_program(const Command& program, int argc, char** argv) {
    // A write past `ulimit -f` then fails as it would on a full disk, and is reported.
    std::signal(SIGXFSZ, SIG_IGN);
    exit_on_interrupt();
    set_program_name(program.name);
    return static_cast<int>(run_and_report(program, {argv + 1, argv + argc}));
}

}  // namespace pluck::cli
