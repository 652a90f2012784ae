// Moves records between tables or arrays and the lanes of vectors.
#if defined(PLUCK_RENDERER_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_ROWS_INL
#undef PLUCK_RENDERER_ROWS_INL
#else
#define PLUCK_RENDERER_ROWS_INL
#endif

#include <cstring>

#include "simd/lanes_inl.hpp"
#include "simd/prefetch.hpp"
#include "simd/table.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

template <class Record>
HWY_INLINE Float field(const Record& record, std::size_t index) {
    Float value;
    std::memcpy(static_cast<void*>(&value),
                reinterpret_cast<const char*>(&record) + index * sizeof value, sizeof value);
    return value;
}

template <class Record>
HWY_INLINE void set_field(Record& record, std::size_t index, Float value) {
    std::memcpy(reinterpret_cast<char*>(&record) + index * sizeof value, &value, sizeof value);
}

/// The lanes from `row` on that lie within the table. The others hold stale rows.
template <template <class> class Record>
HWY_INLINE Bool within(const Table<Record>& table, std::size_t row) {
    return {hn::FirstN(FloatTag(), HWY_MIN(table.size() - row, lanes))};
}

/// A stage runs along more columns at once than the processor's prefetcher follows, and the tree
/// has pushed them out of the cache since the last bounce. So stores ask for their next line.
HWY_INLINE void store_field(Float value, float* at) {
    hn::StoreU(value.raw, FloatTag(), at);
    __builtin_prefetch(at + rows_ahead);
}

/// The same for a stage that is the first to read whole rows since the tree ran.
template <template <class> class Record>
HWY_INLINE void prefetch_rows_after(const Table<Record>& table, std::size_t row) {
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f)
        prefetch(table.column(f) + row + rows_ahead);
}

HWY_INLINE UInt row_numbers(std::size_t row) {
    return hn::Iota(UIntTag(), static_cast<std::uint32_t>(row));
}

template <template <class> class Record>
HWY_INLINE Record<Packet> load(const Table<Record>& table, std::size_t row) {
    Record<Packet> record;
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        set_field(record, f, hn::Load(FloatTag(), table.column(f) + row));
    }
    return record;
}

template <template <class> class Record>
HWY_INLINE void store(Table<Record>& table, std::size_t row, const Record<Packet>& record) {
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        store_field(field(record, f), table.column(f) + row);
    }
}

template <template <class> class Record>
HWY_INLINE Record<Packet> select_rows(Bool test, const Record<Packet>& yes, Record<Packet> no) {
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        set_field(no, f, select(test, field(yes, f), field(no, f)));
    }
    return no;
}

/// A permutation that brings the chosen lanes to the front, in order.
HWY_INLINE auto compacting_order(Bool chosen) {
    return hn::IndicesFromVec(
        FloatTag(), hn::Compress(hn::Iota(IntTag(), 0), hn::RebindMask(IntTag(), chosen.raw)));
}

/// Adds the chosen lanes to the end of the table, in order.
template <template <class> class Record>
HWY_NOINLINE void append(Table<Record>& table, const Record<Packet>& record, Bool chosen) {
    const std::size_t row = table.size();
    const auto order = compacting_order(chosen);
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        store_field(hn::TableLookupLanes(field(record, f).raw, order), table.column(f) + row);
    }
    table.resize(row + hn::CountTrue(FloatTag(), chosen.raw));
}

/// The same for the rows of another table, from `first` on.
template <template <class> class Record>
HWY_INLINE void append_rows(Table<Record>& table, const Table<Record>& source, std::size_t first,
                            Bool chosen) {
    const std::size_t row = table.size();
    const auto order = compacting_order(chosen);
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        store_field(hn::TableLookupLanes(hn::Load(FloatTag(), source.column(f) + first), order),
                    table.column(f) + row);
    }
    table.resize(row + hn::CountTrue(FloatTag(), chosen.raw));
}

/// Four floats from each of `rows[0]`, `rows[4]`, ..., side by side.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_quads(Tag tag, const float* const* rows, std::size_t first) {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
        return hn::LoadU(tag, rows[0] + first);
    } else {
        const hn::Half<Tag> half;
        return hn::Combine(tag, load_quads(half, rows + hn::MaxLanes(half), first),
                           load_quads(half, rows, first));
    }
}

/// Fills in the four fields from `first` on, by transposing each block of four lanes.
template <class Record>
HWY_INLINE void gather_quad(const float* const* rows, std::size_t first, Record& result) {
    const FloatTag tag;
    const auto a = load_quads(tag, rows, first), b = load_quads(tag, rows + 1, first),
               c = load_quads(tag, rows + 2, first), d = load_quads(tag, rows + 3, first);
    const auto ac_low = hn::InterleaveLower(a, c), ac_high = hn::InterleaveUpper(tag, a, c);
    const auto bd_low = hn::InterleaveLower(b, d), bd_high = hn::InterleaveUpper(tag, b, d);
    set_field(result, first, hn::InterleaveLower(ac_low, bd_low));
    set_field(result, first + 1, hn::InterleaveUpper(tag, ac_low, bd_low));
    set_field(result, first + 2, hn::InterleaveLower(ac_high, bd_high));
    set_field(result, first + 3, hn::InterleaveUpper(tag, ac_high, bd_high));
}

/// Records of four fields that lie one after another, one to a lane.
template <template <class> class Record>
HWY_INLINE Record<Packet> load_records(const float* first) {
    static_assert(field_count<Record> == 4);
    const float* rows[lanes];
    for (std::size_t lane = 0; lane < lanes; ++lane) rows[lane] = first + 4 * lane;
    Record<Packet> result;
    gather_quad(rows, 0, result);
    return result;
}

template <class Record>
HWY_INLINE void prefetch_records(const Record* records, UInt index) {
    HWY_ALIGN std::uint32_t indices[lanes];
    hn::Store(index.raw, UIntTag(), indices);
    for (const std::uint32_t i : indices) prefetch(records + i);
}

/// `records[index]` in each lane, where records lie `stride` bytes apart. Transposing whole records
/// beats the gather instructions, and lanes often agree, as near the root of a tree.
template <template <class> class Record>
HWY_NOINLINE Record<Packet> gather(const Record<Scalar>* records, UInt index,
                                   std::size_t stride = sizeof(Record<Scalar>)) {
    constexpr std::size_t fields = field_count<Record>;
    HWY_ALIGN std::uint32_t indices[lanes];
    hn::Store(index.raw, UIntTag(), indices);
    const float* rows[lanes];
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        rows[lane] = reinterpret_cast<const float*>(reinterpret_cast<const char*>(records) +
                                                    indices[lane] * stride);
    }
    Record<Packet> result;
    if (all(same(index, indices[0]))) {
        for (std::size_t f = 0; f < fields; ++f) set_field(result, f, rows[0][f]);
    } else if constexpr (fields >= 4) {
        for (std::size_t f = 0; f < fields; f += 4)
            gather_quad(rows, HWY_MIN(f, fields - 4), result);
    } else {
        HWY_ALIGN float columns[fields][lanes];
        for (std::size_t f = 0; f < fields; ++f) {
            for (std::size_t lane = 0; lane < lanes; ++lane) columns[f][lane] = rows[lane][f];
            set_field(result, f, hn::Load(FloatTag(), columns[f]));
        }
    }
    return result;
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
