// What the rows of a table are, and which of its columns make one.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/internal/query_tables.hpp>

#include "tables/columns/groups.hpp"

namespace pluck::tables {

struct Selection {
    /// Those to read, in the order that the format wants their values.
    std::vector<std::size_t> fields;
    /// Not understood, and an error if they hold a number.
    std::vector<std::size_t> unexplained;
    /// Not understood, but the row is whole without them.
    std::vector<std::size_t> passed_over;
    /// What was assumed, for a warning, or empty.
    std::string assumption;
};

/// Each format also has `Row convert(std::span<const double>) const`, which throws InputError.
class RowFormat {
public:
    /// The columns to mention in a message: "x,y,z".
    virtual std::string_view usual_columns() const = 0;

    /// A line that names fewer vectors is no header, unless it has a name for every column.
    virtual std::size_t vectors_needed() const { return 1; }

    /// Whether columns whose names say nothing can be taken in order, as no other is in use.
    virtual bool has_one_order() const { return false; }

    /// The columns of a table that has `count` and no header. Empty if there is no telling.
    virtual std::string_view unnamed_columns(std::size_t count) const = 0;

    /// Prepares `convert` for these columns. Throws BadLine, with a cause that reads on from "the
    /// header".
    virtual Selection select(Names names) = 0;

protected:
    ~RowFormat() = default;
};

/// Gathers the fields of a `Selection`. Throws as `RowFormat::select`.
class Selector {
public:
    explicit Selector(Names names) : names_(names), vectors_(find_vectors(names)) {}

    Names names() const { return names_; }
    const std::vector<VectorColumns>& vectors() const { return vectors_; }

    /// The vector that has the first of `roles` that any has, or null. Throws if two have it.
    const VectorColumns* vector(std::initializer_list<VectorRole> roles) const;

    /// The field whose name `matches`, or `no_field`. Throws if two do.
    std::size_t field(bool (*matches)(const ColumnName&, Vocabulary), Vocabulary words) const;

    void take(std::size_t field) { selection.fields.push_back(field); }
    void take(const VectorColumns& vector, std::size_t components = 3);

    /// The fields that were not taken, and are no bookkeeping.
    std::vector<std::size_t> rest() const;

    [[noreturn]] void fail_lacking(std::string_view columns) const;
    [[noreturn]] void fail_on_two(std::size_t first, std::size_t second) const;

    Selection selection;

private:
    Names names_;
    std::vector<VectorColumns> vectors_;
};

/// The first few of the fields' names, in quotes.
std::string quoted_names(Names names, std::span<const std::size_t> fields);

}  // namespace pluck::tables
