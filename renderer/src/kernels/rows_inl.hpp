// Moves records between tables or arrays and the lanes of vectors.
#if defined(PLUCK_RENDERER_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_ROWS_INL
#undef PLUCK_RENDERER_ROWS_INL
#else
#define PLUCK_RENDERER_ROWS_INL
#endif

#include <cstring>

#include "kernels/lanes_inl.hpp"
#include "wave/table.hpp"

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

template <template <class> class Record>
HWY_INLINE Record<Many> load(const Table<Record>& table, std::size_t row) {
    Record<Many> record;
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        set_field(record, f, hn::Load(FloatTag(), table.column(f) + row));
    }
    return record;
}

template <template <class> class Record>
HWY_INLINE void store(Table<Record>& table, std::size_t row, const Record<Many>& record) {
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        hn::Store(field(record, f).raw, FloatTag(), table.column(f) + row);
    }
}

template <template <class> class Record>
HWY_INLINE Record<Many> select_rows(Bool test, const Record<Many>& yes, Record<Many> no) {
#pragma GCC unroll 32
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        set_field(no, f, select(test, field(yes, f), field(no, f)));
    }
    return no;
}

/// Adds the chosen lanes to the end of the table, in order.
template <template <class> class Record>
HWY_NOINLINE void append(Table<Record>& table, const Record<Many>& record, Bool chosen) {
    const std::size_t row = table.size();
    const auto order = hn::IndicesFromVec(
        FloatTag(), hn::Compress(hn::Iota(IntTag(), 0), hn::RebindMask(IntTag(), chosen.raw)));
    for (std::size_t f = 0; f < field_count<Record>; ++f) {
        hn::StoreU(hn::TableLookupLanes(field(record, f).raw, order), FloatTag(),
                   table.column(f) + row);
    }
    table.resize(row + hn::CountTrue(FloatTag(), chosen.raw));
}

/// `records[index]` in each lane. Copying whole records beats the gather instructions, and lanes
/// often agree, as near the root of a tree.
template <template <class> class Record>
HWY_NOINLINE Record<Many> gather(const Record<One>* records, UInt index) {
    HWY_ALIGN std::uint32_t indices[lanes];
    hn::Store(index.raw, UIntTag(), indices);
    Record<Many> result;
    if (all(same(index, indices[0]))) {
        float fields[field_count<Record>];
        std::memcpy(fields, records + indices[0], sizeof fields);
        for (std::size_t f = 0; f < field_count<Record>; ++f) set_field(result, f, fields[f]);
        return result;
    }
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const auto* from = reinterpret_cast<const char*>(records + indices[lane]);
        auto* to = reinterpret_cast<char*>(&result) + lane * sizeof(float);
#pragma GCC unroll 32
        for (std::size_t f = 0; f < field_count<Record>; ++f) {
            std::memcpy(to + f * sizeof(Float), from + f * sizeof(float), sizeof(float));
        }
    }
    return result;
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
