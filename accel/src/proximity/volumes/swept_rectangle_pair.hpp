// Tests between two rectangle swept spheres. See oriented_box_pair.hpp for their contract.
#pragma once

#include "proximity/volumes/swept_rectangle.hpp"

namespace pluck::accel {

/// Up to `limit` this is the true distance, for volumes that are apart.
double gap(const Rss<double>& a, const Rss<double>& b, double limit);

inline bool overlap(const Rss<double>& a, const Rss<double>& b, double margin) {
    return gap(a, b, margin) <= margin;
}

}  // namespace pluck::accel
