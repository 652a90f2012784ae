#include "formats/common/page_window.hpp"

#include <algorithm>

namespace pluck::scenes {

PageWindow::PageWindow(const Source& source, std::string_view text)
    : file_(source.file && source.file->holds(text) ? source.file : nullptr),
      start_(text.data()),
      end_(file_ ? start_ : start_ + text.size()),
      lines_end_(end_),
      text_end_(start_ + text.size()) {}

void PageWindow::slide(const char* position, std::size_t count) {
    if (end_ == text_end_) return;
    file_->release({start_, position});
    start_ = position;
    const std::string_view rest(position, text_end_);
    end_ = std::min(file_->fetch(rest.substr(0, count)), text_end_);
}

void PageWindow::slide_to_line(const char* position) {
    for (const char* searched = position; end_ != text_end_; searched = end_) {
        slide(position, std::max(end_, position) - position + 1);
        const std::size_t last = std::string_view(searched, end_).rfind('\n');
        if (last == std::string_view::npos) continue;
        lines_end_ = searched + last + 1;
        return;
    }
    lines_end_ = text_end_;
}

}  // namespace pluck::scenes
