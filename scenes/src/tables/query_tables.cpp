#include <pluck/internal/query_tables.hpp>

#include <type_traits>

#include <pluck/error.hpp>

#include "tables/columns/points_and_rays.hpp"
#include "tables/columns/poses.hpp"
#include "tables/table.hpp"

namespace pluck {

template <class Row>
struct QueryTable<Row>::State {
    State(const std::filesystem::path& file, const TableOptions& options)
        : format(options), table(file, format, options) {}

    std::conditional_t<
        std::is_same_v<Row, Vec3d>, tables::PointFormat,
        std::conditional_t<std::is_same_v<Row, WorldRay>, tables::RayFormat, tables::PoseFormat>>
        format;
    tables::Table table;
};

template <class Row>
QueryTable<Row>::QueryTable(const std::filesystem::path& file, const TableOptions& options)
    : state_(std::make_unique<State>(file, options)) {}

template <class Row>
QueryTable<Row>::~QueryTable() = default;

template <class Row>
std::vector<Row> QueryTable<Row>::read(std::size_t most) {
    tables::Table& table = state_->table;
    std::vector<Row> rows;
    // A writer that has paused may be waiting for the answers so far.
    while (rows.size() < most && (rows.empty() || !table.would_wait()) && table.advance()) {
        try {
            if (!table.values().empty()) rows.push_back(state_->format.convert(table.values()));
        } catch (const InputError& error) {
            table.fail(error.what());
        }
    }
    return rows;
}

template <class Row>
std::vector<Row> QueryTable<Row>::read_all() {
    std::vector<Row> rows, batch;
    while (!(batch = read(4096)).empty()) rows.insert(rows.end(), batch.begin(), batch.end());
    return rows;
}

template class QueryTable<Vec3d>;
template class QueryTable<WorldRay>;
template class QueryTable<Transform>;

}  // namespace pluck
