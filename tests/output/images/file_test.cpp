#include <doctest/doctest.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include <pluck/internal/file.hpp>

#include "output/images/samples.hpp"
#include "support/program.hpp"

namespace pluck::test {
namespace {

namespace fs = std::filesystem;

auto entries_in(const ScratchFolder& folder) {
    return std::distance(fs::directory_iterator(folder.path()), {});
}

/// Writes 2000 bytes in a child that may write 1000, and returns its wait status.
int write_beyond_limit(const fs::path& file, void (*on_limit)(int)) {
    const pid_t child = fork();
    if (child == 0) {
        const rlimit limit{1000, 1000};
        setrlimit(RLIMIT_FSIZE, &limit);
        std::signal(SIGXFSZ, on_limit);
        try {
            write_file(file, std::string(2000, 'x'));
        } catch (const Error&) {
            _exit(3);
        }
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return status;
}

}  // namespace

TEST_CASE("a failed or killed write leaves the old file") {
    const ScratchFolder folder;
    const fs::path file = folder.write("picture", "old");
    CHECK(WEXITSTATUS(write_beyond_limit(file, SIG_IGN)) == 3);
    CHECK(entries_in(folder) == 1);
    CHECK(WTERMSIG(write_beyond_limit(file, [](int) { raise(SIGKILL); })) == SIGKILL);
    CHECK(read_bytes(file) == "old");
}

TEST_CASE("replacing keeps links and permissions") {
    const ScratchFolder folder;
    const fs::path file = folder.write(std::string(255, 'n'), "old");
    fs::permissions(file, fs::perms(0640));
    fs::create_symlink(file.filename(), folder / "link");
    fs::create_symlink("later", folder / "dangling");
    write_file(folder / "link", "new");
    write_file(folder / "dangling", "made");
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(read_bytes(file) == "new");
    CHECK(fs::status(file).permissions() == fs::perms(0640));
    CHECK(read_bytes(folder / "later") == "made");
    CHECK(entries_in(folder) == 4);
}

TEST_CASE("pipes and open descriptors are written into") {
    const ScratchFolder folder;
    const fs::path pipe = folder / "pipe";
    REQUIRE(mkfifo(pipe.c_str(), 0600) == 0);
    Process reader({"cat", pipe});
    write_file(pipe, "through");
    CHECK(reader.wait().out == "through");
    CHECK(fs::is_fifo(pipe));

    const fs::path log = folder.write("log", "first ");
    const int descriptor = open(log.c_str(), O_WRONLY | O_APPEND);
    write_file("/dev/fd/" + std::to_string(descriptor), "second");
    close(descriptor);
    CHECK(read_bytes(log) == "first second");
}

TEST_CASE("an unwritable destination is known beforehand") {
    const ScratchFolder folder;
    const auto cause = [](const fs::path& file) { return refusal([&] { check_writable(file); }); };
    CHECK(cause(folder / "new.png").empty());
    CHECK(entries_in(folder) == 0);
    CHECK(contains(cause(folder / "no/new.png"), "folder does not exist"));
    CHECK(contains(cause(folder.path()), "Is a directory"));
    CHECK(contains(cause(folder.write("file", "") / "new.png"), "Not a directory"));
    CHECK(contains(cause(folder / std::string(300, 'n')), "too long"));
    fs::create_symlink("loop", folder / "loop");
    CHECK(contains(cause(folder / "loop"), "symbolic links"));
}

TEST_CASE("reading stops at its limit") {
    const ScratchFolder folder;
    const fs::path file = folder.write("file", "12345");
    CHECK(read_file(file, 5) == "12345");
    CHECK(contains(refusal([&] { read_file(file, 4); }), "limit of 4 bytes"));
}

}  // namespace pluck::test
