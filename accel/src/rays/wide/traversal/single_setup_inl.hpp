// Sets up one ray by itself. Nothing else is under way meanwhile, so what counts is how soon the
// first box test can start.
#if defined(PLUCK_RAYS_WIDE_SINGLE_SETUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_SINGLE_SETUP_INL
#undef PLUCK_RAYS_WIDE_SINGLE_SETUP_INL
#else
#define PLUCK_RAYS_WIDE_SINGLE_SETUP_INL
#endif

#include <bit>
#include <cmath>

#include "rays/wide/traversal/box_test_inl.hpp"
#include "rays/wide/traversal/ray_setup_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Puts a ray's axes in cyclic order, ending with the longest.
struct alignas(32) AxisOrder {
    std::array<std::int32_t, 4> bytes;  ///< For shuffling a block. The last lane stays.
    std::array<std::int32_t, 4> axes;   ///< As in a RayState.

    explicit constexpr AxisOrder(int longest) : bytes{}, axes{} {
        for (int i = 0; i < 4; ++i) {
            const int axis = i < 3 ? (longest + 1 + i) % 3 : i;
            bytes[i] = axis * 0x04040404 + 0x03020100;
            axes[i] = axis * static_cast<int>(sizeof(VertexLeaf::corners[0]));
        }
    }
};

inline constexpr std::array axis_orders{AxisOrder(0), AxisOrder(1), AxisOrder(2)};

/// A ray as two blocks.
class RayBlocks {
public:
    HWY_INLINE explicit RayBlocks(const Ray& ray)
        : ray_(ray),
          origin_(hn::LoadU(d, floats())),
          direction_(hn::LoadU(d, floats() + 4)),
          longest_(longest_component(d, direction_)) {}

    /// Whether it is traceable, and needs neither scaling nor clamping.
    HWY_INLINE bool is_ordinary() const {
        constexpr float most = greatest_ordinary_length;
        const auto in_range =
            hn::And(hn::Le(hn::Abs(origin_), hn::Set(d, max_ray_origin)),
                    hn::Le(hn::Abs(direction_), each_block(d, most, most, most, Hit{}.t)));
        // As an unsigned integer, a negative t_min is beyond any t_max that is not.
        return hn::AllTrue(
                   d, hn::And(in_range, hn::Ge(longest_, hn::Set(d, least_ordinary_length)))) &&
               !std::signbit(ray_.t_max) &&
               std::bit_cast<std::uint32_t>(ray_.t_min) <= std::bit_cast<std::uint32_t>(ray_.t_max);
    }

    /// For an ordinary ray.
    template <class Node>
    HWY_INLINE RaySlabs slabs() const {
        const ChildTag wide;
        const auto along = hn::LoadDup128(wide, floats() + 4);
        const auto raised =
            hn::Max(hn::Abs(along), hn::Set(wide, least_slope * least_ordinary_length));
        const auto inverse = hn::Div(hn::Set(wide, 1), hn::CopySignToAbs(raised, along));
        const auto offset = hn::Mul(hn::LoadDup128(wide, floats()), inverse);
        const auto negative = [&](int axis) {
            return std::bit_cast<std::uint32_t>(floats()[4 + axis]) >> 31;
        };
        const auto near = [&](int axis) { return plane_byte<Node>(axis, negative(axis)); };
        return slabs_from<Node>(
            inverse, offset, {near(0), near(1), near(2)}, hn::Set(wide, ray_.t_min), t_max(),
            static_cast<std::int32_t>(negative(0) + 2 * negative(1) + 4 * negative(2)));
    }

    /// For an ordinary ray: sets what the triangle test and the result need, outside instances.
    HWY_INLINE void init_for_leaves(RayState& state) const {
        const hn::RebindToSigned<BlockTag> di;
        const AxisOrder& order =
            axis_orders[std::countr_zero(mask_bits(d, hn::Eq(hn::Abs(direction_), longest_)))];
        const auto in_order = [&](hn::Vec<BlockTag> v) HWY_ATTR {
            return hn::BitCast(
                d, hn::TableLookupBytes(hn::BitCast(di, v), hn::Load(di, order.bytes.data())));
        };
        const auto slopes = in_order(direction_);
        hn::Store(in_order(origin_), d, state.origin.data());
        hn::Store(hn::Div(hn::InsertLane(slopes, 2, 1.0f), hn::Broadcast<2>(slopes)), d,
                  state.shear.data());
        state.axes = order.axes;
        state.best = {t_max(), 0, 0, std::bit_cast<float>(no_id)};
        state.set_t_scale(1);
    }

private:
    static constexpr BlockTag d{};

    const float* floats() const { return reinterpret_cast<const float*>(&ray_); }
    float t_max() const { return std::min(ray_.t_max, std::numeric_limits<float>::max()); }

    const Ray& ray_;
    hn::Vec<BlockTag> origin_, direction_, longest_;
};

/// The general set-up. Returns false if the state's ray is not traceable.
template <class Layout>
HWY_NOINLINE bool init_state(RayState& state) {
    if (!is_traceable(*state.ray)) return false;
    RayState* const states = &state;
    init_states<Layout, true>(BlockTag(), &states);
    return true;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
