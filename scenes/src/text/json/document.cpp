#include "text/json/document.hpp"

#include <algorithm>
#include <iterator>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <pluck/error.hpp>

#include "text/decode.hpp"

namespace pluck::json {
namespace {

/// An iterator whose copies share their position, so that the parser's progress can be watched.
struct SharedCursor {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    const char** position;

    reference operator*() const { return **position; }
    SharedCursor& operator++() {
        ++*position;
        return *this;
    }
    bool operator==(const SharedCursor& other) const { return *position == *other.position; }
};

/// The parser's message, without its code, its place and the text it read, which may be long.
std::string syntax_cause(std::string_view message) {
    if (message.find("number overflow") != message.npos) return "a number is too large";
    if (message.find("after backslash") != message.npos)
        return "write a backslash as \\\\, or use /";
    if (message.find("unexpected ']'; expected '['") != message.npos ||
        message.find("unexpected '}'; expected string") != message.npos) {
        return "there is a comma too many before the closing bracket";
    }
    if (const std::size_t dash = message.find(" - "); dash != message.npos) {
        message.remove_prefix(dash + 3);
    }
    return std::string(message.substr(0, message.find("; last read")));
}

/// Takes the events of nlohmann's parser.
class TreeBuilder {
public:
    TreeBuilder(std::string_view text, const std::string& name)
        : name_(name),
          size_(text.size()),
          position_(text.data()),
          end_(text.data() + text.size()),
          counted_(position_) {}

    Value build() {
        nlohmann::json::sax_parse(SharedCursor{&position_}, SharedCursor{&end_}, this,
                                  nlohmann::json::input_format_t::json, true, true);
        return std::move(root_);
    }

    bool null() { return add({nullptr}); }
    bool boolean(bool value) { return add({value}); }
    bool number_integer(std::int64_t value) { return add({static_cast<double>(value)}); }
    bool number_unsigned(std::uint64_t value) { return add({static_cast<double>(value)}); }
    bool number_float(double value, const std::string&) { return add({value}); }
    bool string(std::string& value) { return add({std::move(value)}); }
    bool binary(nlohmann::json::binary_t&) { return false; }
    bool start_array(std::size_t) { return open({Value::List{}}); }
    bool start_object(std::size_t) { return open({Value::Object{}}); }
    bool end_array() { return close(); }
    bool end_object() { return close(); }

    bool key(std::string& key) {
        std::get<Value::Object>(open_.back()->content).push_back({std::move(key), {}});
        return true;
    }

    bool parse_error(std::size_t read, const std::string&, const nlohmann::json::exception& error) {
        // The end of the text counts as a character read.
        fail("not valid JSON: " +
             (read > size_ ? "the file is cut off" : syntax_cause(error.what())));
    }

private:
    /// The parser reads one character past a number, so the last one read is not counted.
    std::uint32_t line() {
        for (; position_ - counted_ > 1; ++counted_) line_ += *counted_ == '\n';
        return line_;
    }

    [[noreturn]] void fail(const std::string& cause) {
        throw InputError(fmt::format("{}:{}: {}", name_, line(), cause));
    }

    Value& next_slot() {
        if (open_.empty()) return root_;
        auto& parent = open_.back()->content;
        if (auto* list = std::get_if<Value::List>(&parent)) return list->emplace_back();
        return std::get<Value::Object>(parent).back().value;
    }

    bool add(Value value) {
        value.line = line();
        latest_ = &(next_slot() = std::move(value));
        return true;
    }

    bool open(Value container) {
        if (open_.size() == Document::max_depth) {
            fail(fmt::format("nested deeper than the limit of {}", Document::max_depth));
        }
        add(std::move(container));
        open_.push_back(latest_);
        return true;
    }

    bool close() {
        open_.pop_back();
        return true;
    }

    const std::string& name_;
    std::size_t size_;
    const char *position_, *end_, *counted_;
    std::uint32_t line_ = 1;
    Value root_;
    Value* latest_ = nullptr;
    std::vector<Value*> open_;
};

/// Puts the steps from `from` to `target` before `path`, if there is a way.
bool find_path(const Value& from, const Value& target, std::string& path) {
    if (&from == &target) return true;
    if (from.is<Value::List>()) {
        for (std::size_t i = 0; i < from.list().size(); ++i) {
            if (!find_path(from.list()[i], target, path)) continue;
            path.insert(0, fmt::format("[{}]", i));
            return true;
        }
    } else if (from.is<Value::Object>()) {
        for (const Member& member : from.object()) {
            if (!find_path(member.value, target, path)) continue;
            path.insert(0, fmt::format(".{:.60s}", member.key.c_str()));
            return true;
        }
    }
    return false;
}

}  // namespace

Document::Document(std::string_view bytes, std::string name) : name_(std::move(name)) {
    const text::Text clean(bytes);
    root_ = TreeBuilder(clean.view(), name_).build();
}

void Document::report(const BadValue& bad) const {
    std::string path;
    find_path(root_, *bad.value, path);
    if (path.starts_with('.')) path.erase(0, 1);
    throw InputError(fmt::format("{}:{}: {}{}{}", name_, bad.value->line, path,
                                 path.empty() ? "" : ": ", bad.what()));
}

}  // namespace pluck::json
