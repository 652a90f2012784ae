#include "text/file_bytes.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <new>

#include <fmt/format.h>

#include <pluck/error.hpp>

namespace pluck::text {
namespace {

/// That of a huge page, without which page faults take longer than the copy.
constexpr std::size_t block_size = std::size_t{1} << 21;

std::size_t blocks_in(std::size_t bytes) {
    return (bytes + block_size - 1) / block_size;
}

[[noreturn]] void fail_as_changed(const std::string& name) {
    throw InputError(name + ": changed while it was being read; try again once it is written");
}

}  // namespace

void FileBytes::Unmap::operator()(char* memory) const {
    ::munmap(memory, size);
}

FileBytes::FileBytes(const std::filesystem::path& file, Reading reading)
    : input_(file), stamp_(input_->stamp()), name_(input_->name()), memory_(nullptr, Unmap{0}) {
    if (!stamp_ || stamp_->size == 0) {
        read_to_end();
    } else {
        reserve(stamp_->size);
        if (reading == Reading::on_demand) return;
        fetch(view_);
        check_unchanged();
    }
    input_.reset();
}

void FileBytes::reserve(std::size_t size) {
    is_fetched_.resize(blocks_in(size));
    // A block more, so that the first can start where a huge page does.
    const std::size_t room = (is_fetched_.size() + 1) * block_size;
    void* const start = ::mmap(nullptr, room, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    memory_ = {static_cast<char*>(start), Unmap{room}};
    char* const first = memory_.get() + -reinterpret_cast<std::uintptr_t>(start) % block_size;
    ::madvise(first, size / block_size * block_size, MADV_HUGEPAGE);
    view_ = {first, size};
}

void FileBytes::read_to_end() {
    std::vector<char> piece(std::size_t{1} << 16);
    while (const std::size_t count = input_->read(piece)) {
        if (streamed_.size() + count > max_streamed) {
            throw InputError(fmt::format("{}: more than the limit of {} GiB for a pipe or device",
                                         name_, max_streamed >> 30));
        }
        streamed_.append(piece.data(), count);
    }
    view_ = streamed_;
}

bool FileBytes::holds(std::string_view part) const {
    // Wraps around to a huge number for a part that lies before the view.
    const std::size_t offset = reinterpret_cast<std::uintptr_t>(part.data()) -
                               reinterpret_cast<std::uintptr_t>(view_.data());
    return input_ && offset < view_.size() && part.size() <= view_.size() - offset;
}

const char* FileBytes::fetch(std::string_view part) const {
    if (!holds(part)) return part.data() + part.size();
    const std::size_t start = part.data() - view_.data(), end = blocks_in(start + part.size());
    for (std::size_t block = start / block_size; block < end; ++block) {
        if (is_fetched_[block]) continue;
        const std::string_view place = view_.substr(block * block_size, block_size);
        if (!input_->read_at(block * block_size, {const_cast<char*>(place.data()), place.size()})) {
            fail_as_changed(name_);
        }
        is_fetched_[block] = true;
    }
    return view_.data() + std::min(end * block_size, view_.size());
}

void FileBytes::release(std::string_view part) const {
    if (!holds(part)) return;
    const std::size_t start = part.data() - view_.data(), end = (start + part.size()) / block_size;
    for (std::size_t block = start / block_size; block < end; ++block) {
        ::madvise(const_cast<char*>(&view_[block * block_size]), block_size, MADV_DONTNEED);
        is_fetched_[block] = false;
    }
}

void FileBytes::check_unchanged() const {
    if (input_ && input_->stamp() != stamp_) fail_as_changed(name_);
}

}  // namespace pluck::text
