#include "text/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include <fmt/format.h>

#include <pluck/error.hpp>

namespace pluck::text {
namespace {

[[noreturn]] void fail_to_read(const std::string& name, int code) {
    const std::string cause =
        code == EISDIR ? "it is a folder" : std::generic_category().message(code);
    throw InputError(fmt::format("{}: cannot read: {}", name, cause));
}

bool await_bytes(int descriptor, int milliseconds) {
    pollfd request{descriptor, POLLIN, 0};
    return ::poll(&request, 1, milliseconds) != 0;
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& file)
    : name_(file == "-" ? "standard input" : file.string()),
      descriptor_(file == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : ::open(file.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail_to_read(name_, errno);
}

InputFile::~InputFile() {
    ::close(descriptor_);
}

std::size_t InputFile::read(std::span<char> buffer) {
    for (;;) {
        const ssize_t count = ::read(descriptor_, buffer.data(), buffer.size());
        if (count >= 0) return static_cast<std::size_t>(count);
        if (errno == EAGAIN) {  // an inherited pipe may be non-blocking
            await_bytes(descriptor_, -1);
        } else if (errno != EINTR) {
            fail_to_read(name_, errno);
        }
    }
}

bool InputFile::would_wait() const {
    return !await_bytes(descriptor_, 0);
}

std::optional<InputFile::Stamp> InputFile::stamp() const {
    struct stat status{};
    if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode) ||
        ::lseek(descriptor_, 0, SEEK_CUR) != 0) {
        return std::nullopt;
    }
    return Stamp{static_cast<std::size_t>(status.st_size), status.st_mtim.tv_sec,
                 status.st_mtim.tv_nsec};
}

bool InputFile::read_at(std::size_t offset, std::span<char> buffer) const {
    for (std::size_t done = 0; done < buffer.size();) {
        const ssize_t count = ::pread(descriptor_, &buffer[done], buffer.size() - done,
                                      static_cast<off_t>(offset + done));
        if (count == 0) return false;
        if (count < 0 && errno != EINTR) fail_to_read(name_, errno);
        if (count > 0) done += count;
    }
    return true;
}

}  // namespace pluck::text
