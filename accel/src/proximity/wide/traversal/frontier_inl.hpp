// Adding to a frontier and taking from it, with no branch on what is kept.
#if defined(PLUCK_PROXIMITY_WIDE_FRONTIER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_FRONTIER_INL
#undef PLUCK_PROXIMITY_WIDE_FRONTIER_INL
#else
#define PLUCK_PROXIMITY_WIDE_FRONTIER_INL
#endif

#include "core/simd/compress_inl.hpp"
#include "proximity/wide/traversal/boxes_inl.hpp"
#include "proximity/wide/traversal/frontier.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

using IndexRow = hn::Vec<IndexTag>;

/// Appends to a frontier for as long as it exists.
class Appender {
public:
    PLUCK_INLINE Appender(Frontier& list, std::size_t most) : list_(list), size_(list.size) {
        list.make_room(most);
        indices_ = {list.indices[0].data(), list.indices[1].data()};
        gaps_ = list.gaps.data();
    }

    PLUCK_INLINE ~Appender() { list_.size = size_; }

    /// Pairs the wanted lanes of `children`, as index number `side`, with `other`.
    PLUCK_INLINE void add(RowMask wanted, int side, IndexRow children, std::uint32_t other,
                          Row gaps) {
        const IndexTag d;
        StoreU(compress(d, children, RebindMask(d, wanted)), d, indices_[side] + size_);
        StoreU(Set(d, other), d, indices_[1 - side] + size_);
        StoreU(compress(NodeTag(), gaps, wanted), NodeTag(), gaps_ + size_);
        size_ += CountTrue(NodeTag(), wanted);
    }

    /// Copies the wanted ones of a register's worth of entries.
    PLUCK_INLINE void add(RowMask wanted, const Frontier& from, std::size_t first) {
        const IndexTag d;
        for (int side = 0; side < 2; ++side) {
            const IndexRow indices = LoadU(d, from.indices[side].data() + first);
            StoreU(compress(d, indices, RebindMask(d, wanted)), d, indices_[side] + size_);
        }
        StoreU(compress(NodeTag(), LoadU(NodeTag(), &from.gaps[first]), wanted), NodeTag(),
               gaps_ + size_);
        size_ += CountTrue(NodeTag(), wanted);
    }

private:
    Frontier& list_;
    std::size_t size_;
    std::array<std::uint32_t*, 2> indices_;
    float* gaps_;
};

/// Takes up to `most` entries off the end of `from`. Those whose gap is within `bound(first)`, for
/// the register's worth that starts there, become the batch.
template <class Bound>
PLUCK_INLINE void take_batch(Frontier& from, std::size_t most, Frontier& batch,
                             const Bound& bound) {
    const NodeTag d;
    const std::size_t end = from.size;
    from.size -= std::min(end, most);
    batch.size = 0;
    Appender out(batch, end - from.size);
    for (std::size_t first = from.size; first < end; first += node_lanes) {
        const RowMask present = FirstN(d, std::min<std::size_t>(end - first, node_lanes));
        out.add(And(present, LoadU(d, &from.gaps[first]) <= bound(first, present)), from, first);
    }
}

/// The same with one bound for all.
PLUCK_INLINE void take_batch(Frontier& from, std::size_t most, Frontier& batch, Row bound) {
    take_batch(from, most, batch, [&](std::size_t, RowMask) HWY_ATTR { return bound; });
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
