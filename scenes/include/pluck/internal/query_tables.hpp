// Lists of points, rays or poses, as spreadsheets and scripts write them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/accel/rotation.hpp>
#include <pluck/accel/world_rays.hpp>

namespace pluck {

/// What a table does not say for itself. Messages call these --columns, --angles and --euler.
struct TableOptions {
    /// A name for each column, with commas between, in place of any header: "_,x,y,z", or "tum".
    std::string columns;
    std::optional<AngleUnit> angles;
    /// The axes of three angles, as for `rotation_from_euler`.
    std::string euler;
    /// Is told, a line at a time, whatever had to be assumed. May be empty.
    std::function<void(std::string_view)> warn;
};

/// Reads a table a batch of rows at a time, in constant memory. `Row` is `Vec3d`, `WorldRay` or
/// `Transform`; docs/scene-format.md has the forms of each. A column of numbers that is not
/// understood is an error if it could change a row's meaning. One thread at a time may use a table.
template <class Row>
class QueryTable {
public:
    /// Opens `file`, or standard input for "-". Throws InputError if that fails.
    explicit QueryTable(const std::filesystem::path& file, const TableOptions& options = {});
    ~QueryTable();

    /// Up to `most` more rows, and fewer if a writer has paused; none at the end of the file.
    /// Throws InputError, naming the line and the cause, for a malformed or ambiguous table.
    std::vector<Row> read(std::size_t most);

    /// All that are left.
    std::vector<Row> read_all();

private:
    struct State;
    std::unique_ptr<State> state_;
};

using PointTable = QueryTable<Vec3d>;
using RayTable = QueryTable<WorldRay>;
using PoseTable = QueryTable<Transform>;

/// A pose as it is typed: like a row without a header, except that angles are in degrees unless the
/// options say otherwise. Throws InputError if the numbers make no rigid pose.
Transform pose_from(std::span<const double> numbers, const TableOptions& options = {});

}  // namespace pluck
