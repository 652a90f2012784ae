#include <pluck/internal/file.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <random>
#include <system_error>

#include <pluck/error.hpp>

namespace pluck {
namespace {

namespace fs = std::filesystem;

/// Turns the failure of a system call into an exception for the public functions to reword.
template <class Result>
Result checked(Result result) {
    if (result < 0) throw std::system_error(errno, std::generic_category());
    return result;
}

class Descriptor {
public:
    explicit Descriptor(int id) : id_(checked(id)) {}
    ~Descriptor() { close(id_); }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    int id() const { return id_; }

    void write_all(std::string_view bytes) const {
        while (!bytes.empty()) {
            const ssize_t written = write(id_, bytes.data(), bytes.size());
            if (written >= 0 || errno != EINTR) bytes.remove_prefix(checked(written));
        }
    }

private:
    int id_;
};

/// A new file beside the one it is to replace. Where the system allows, it has no name until it is
/// complete, so that not even a kill leaves anything behind.
class Draft final : public FileSink {
public:
    explicit Draft(const fs::path& folder)
        : name_(folder / fmt::format(".pluck-{:x}{:x}.tmp", getpid(), std::random_device()())),
          file_(create(folder)) {}

    ~Draft() {
        if (has_name_) unlink(name_.c_str());
    }

    void append(std::string_view bytes) override { file_.write_all(bytes); }

    void overwrite(std::size_t offset, std::string_view bytes) override {
        checked(lseek(file_.id(), static_cast<off_t>(offset), SEEK_SET));
        file_.write_all(bytes);
        checked(lseek(file_.id(), 0, SEEK_END));
    }

    void replace(const fs::path& target, const std::function<void(FileSink&)>& produce) {
        // Some file systems have no owners or permissions; that is no reason to lose the picture.
        if (struct stat old; stat(target.c_str(), &old) == 0) {
            [[maybe_unused]] const int ignored = fchown(file_.id(), old.st_uid, old.st_gid);
            fchmod(file_.id(), old.st_mode & 0777);
        }
        produce(*this);
        if (const int result = fsync(file_.id()); errno != EINVAL) checked(result);
        if (!has_name_) {
            const std::string handle = fmt::format("/proc/self/fd/{}", file_.id());
            checked(linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name_.c_str(), AT_SYMLINK_FOLLOW));
            has_name_ = true;
        }
        checked(rename(name_.c_str(), target.c_str()));
        has_name_ = false;
    }

private:
    int create([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
        if (access("/proc/self/fd", X_OK) == 0) {
            const int id = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
            if (id >= 0) return id;
        }
#endif
        has_name_ = true;
        return open(name_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    }

    fs::path name_;
    bool has_name_ = false;
    Descriptor file_;
};

/// Gathers what goes to a stream, which can take nothing back.
struct GatheredBytes final : FileSink {
    std::string all;

    void append(std::string_view bytes) override { all += bytes; }
    void overwrite(std::size_t offset, std::string_view bytes) override {
        all.replace(offset, bytes.size(), bytes);
    }
};

struct Destination {
    fs::path file;
    /// A device, a pipe or an open descriptor: something to write into, never to replace.
    bool is_stream = false;
};

Destination find_destination(const fs::path& file) {
    const fs::file_status status = fs::status(file);  // throws for a loop of links
    if (fs::is_directory(status)) throw std::system_error(EISDIR, std::generic_category());
    if (fs::exists(status)) checked(access(file.c_str(), W_OK));
    if (fs::is_other(status)) return {file, true};

    fs::path target = fs::absolute(file);
    while (fs::is_symlink(target)) {
        const fs::path folder = fs::canonical(target.parent_path());
        if (folder.native().starts_with("/proc/")) return {file, true};
        target = folder / fs::read_symlink(target);
    }
    return {target, false};
}

}  // namespace

void check_writable(const fs::path& file) {
    if (file.empty()) throw InputError("cannot write a file with an empty name");
    try {
        const Destination destination = find_destination(file);
        if (!destination.is_stream) const Draft trial(destination.file.parent_path());
    } catch (const std::system_error& error) {
        const bool no_folder = error.code() == std::errc::no_such_file_or_directory;
        const std::string cause = no_folder ? "its folder does not exist" : error.code().message();
        throw InputError(fmt::format("cannot write {}: {}", file.string(), cause));
    }
}

void write_file(const fs::path& file, std::string_view bytes) {
    write_file(file, [bytes](FileSink& sink) { sink.append(bytes); });
}

void write_file(const fs::path& file, const std::function<void(FileSink&)>& produce) {
    check_writable(file);
    try {
        const Destination destination = find_destination(file);
        if (destination.is_stream) {
            GatheredBytes bytes;
            produce(bytes);
            Descriptor(open(file.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC)).write_all(bytes.all);
        } else {
            Draft(destination.file.parent_path()).replace(destination.file, produce);
        }
    } catch (const std::system_error& error) {
        throw Error(fmt::format("cannot write {}: {}", file.string(), error.code().message()));
    }
}

std::string read_file(const fs::path& file, std::size_t max_bytes) {
    try {
        const Descriptor source(open(file.c_str(), O_RDONLY | O_CLOEXEC));
        struct stat status{};
        checked(fstat(source.id(), &status));
        if (S_ISCHR(status.st_mode)) throw InputError(file.string() + ": is a device, not a file");
        const auto check_size = [&](std::size_t size) {
            if (size <= max_bytes) return size;
            throw InputError(
                fmt::format("{}: is larger than the limit of {} bytes", file.string(), max_bytes));
        };
        std::string bytes;
        bytes.reserve(check_size(status.st_size));
        std::array<char, 1 << 16> block;
        while (const ssize_t count = read(source.id(), block.data(), block.size())) {
            if (count >= 0 || errno != EINTR) bytes.append(block.data(), checked(count));
            check_size(bytes.size());
        }
        return bytes;
    } catch (const std::system_error& error) {
        throw InputError(fmt::format("{}: {}", file.string(), error.code().message()));
    }
}

}  // namespace pluck
