#include "commands/commands.hpp"
#include "framework/run_program.hpp"

int main(int argc, char** argv) {
    return pluck::cli::run_program(pluck::cli::program(), argc, argv);
}
