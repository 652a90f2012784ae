// Hands tinyobjloader its input one clean statement at a time.
#pragma once

#include <functional>
#include <span>
#include <streambuf>

namespace pluck::scenes {

/// A stream buffer that asks for a line whenever its reader has finished the one before. What the
/// reader reports in between therefore belongs to the latest line.
class StatementFeed : public std::streambuf {
public:
    /// Gives a line with its end, which lasts until the next call, or nothing after the last.
    using Next = std::function<std::span<char>()>;

    explicit StatementFeed(Next next) : next_(std::move(next)) {}

private:
    int_type underflow() override {
        const std::span<char> line = next_();
        setg(line.data(), line.data(), line.data() + line.size());
        return line.empty() ? traits_type::eof() : traits_type::to_int_type(line.front());
    }

    Next next_;
};

}  // namespace pluck::scenes
