// Handing over any number of pairs of triangles, in order and in bounded memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include <pluck/accel/proximity.hpp>

namespace pluck::accel {

std::vector<TrianglePair> sorted(std::vector<TrianglePair> pairs);

/// Finds the pairs whose first triangle is in `part`, in ascending order, or at least `most` of
/// them. `part` holds the triangles from `first` on, and the pairs have the whole mesh's ids.
using FindPairs = std::function<std::vector<TrianglePair>(const ProximityTree& part,
                                                          std::uint32_t first, std::size_t most)>;

/// Tries the whole of `a`. If that has too many pairs, it takes runs of triangles, each in a tree
/// of its own and of the given preset. Returns whether there were any pairs.
bool stream_pairs(const ProximityTree& a, std::string_view preset, const FindPairs& find,
                  const PairVisitor& visit);

}  // namespace pluck::accel
