#include "text/input_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <new>
#include <system_error>
#include <vector>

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

FileBytes::FileBytes(const std::filesystem::path& file) {
    InputFile input(file);
    name_ = input.name();
    if (!map(input)) read_to_end(input);
}

FileBytes::~FileBytes() {
    if (!mapped_.empty()) ::munmap(const_cast<char*>(mapped_.data()), mapped_.size());
}

bool FileBytes::map(const InputFile& input) {
    struct stat status{};
    const int descriptor = input.descriptor();
    if (::fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return false;
    if (status.st_size == 0 || ::lseek(descriptor, 0, SEEK_CUR) != 0) return false;

    const auto size = static_cast<std::size_t>(status.st_size);
    const void* start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (start == MAP_FAILED && errno == ENOMEM) throw std::bad_alloc();
    if (start == MAP_FAILED) return false;
    mapped_ = {static_cast<const char*>(start), size};
    return true;
}

void FileBytes::read_to_end(InputFile& input) {
    std::vector<char> piece(std::size_t{1} << 16);
    while (const std::size_t count = input.read(piece)) {
        if (streamed_.size() + count > max_streamed) {
            throw InputError(fmt::format("{}: more than the limit of {} GiB for a pipe or device",
                                         name_, max_streamed >> 30));
        }
        streamed_.append(piece.data(), count);
    }
}

void FileBytes::release(std::string_view part) const {
    // Wraps around to a huge number for a part that lies before the mapping.
    const std::size_t offset = reinterpret_cast<std::uintptr_t>(part.data()) -
                               reinterpret_cast<std::uintptr_t>(mapped_.data());
    if (offset >= mapped_.size() || part.size() > mapped_.size() - offset) return;

    const std::size_t lead = offset % static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
    ::madvise(const_cast<char*>(part.data()) - lead, part.size() + lead, MADV_DONTNEED);
}

}  // namespace pluck::text
