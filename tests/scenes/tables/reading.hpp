#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <pluck/internal/query_tables.hpp>

#include "support/files.hpp"

namespace pluck::test {

/// The rows of a table, read one at a time. Its warnings are added to `warnings`.
template <class Row>
std::vector<Row> table_rows(std::string_view bytes, TableOptions options = {},
                            std::string* warnings = nullptr) {
    const ScratchFolder folder;
    if (warnings) options.warn = [warnings](std::string_view line) { warnings->append(line); };
    QueryTable<Row> table(folder.write("list.csv", bytes), options);
    std::vector<Row> rows;
    for (auto batch = table.read(1); !batch.empty(); batch = table.read(1))
        rows.push_back(batch[0]);
    return rows;
}

}  // namespace pluck::test
