#include "formats/huffman.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

namespace pluck::output {
namespace {

constexpr int end_of_block = 256, symbol_count = 257, longest_code = 15;

using PerSymbol = std::array<std::uint32_t, symbol_count>;

/// Huffman's algorithm. If a code is too long, the counts are evened out and it starts again.
PerSymbol code_lengths(PerSymbol counts) {
    using Subtree = std::pair<std::uint32_t, int>;  // its count, and its root
    while (true) {
        std::priority_queue<Subtree, std::vector<Subtree>, std::greater<>> rarest;
        for (int symbol = 0; symbol < symbol_count; ++symbol) {
            if (counts[symbol] > 0) rarest.emplace(counts[symbol], symbol);
        }
        std::array<int, 2 * symbol_count> parent{};
        for (int node = symbol_count; rarest.size() > 1; ++node) {
            std::uint32_t sum = 0;
            for (int child = 0; child < 2; ++child, rarest.pop()) {
                sum += rarest.top().first;
                parent[rarest.top().second] = node;
            }
            rarest.emplace(sum, node);
        }
        PerSymbol lengths{};
        for (int symbol = 0; symbol < symbol_count; ++symbol) {
            for (int node = symbol; parent[node] != 0; node = parent[node]) ++lengths[symbol];
        }
        if (std::ranges::max(lengths) <= longest_code) return lengths;
        for (std::uint32_t& count : counts) count = (count + 3) / 4;
    }
}

/// Codes are sent from their highest bit, and all else from the lowest.
std::uint32_t reversed_bits(std::uint32_t code, std::uint32_t length) {
    std::uint32_t reversed = 0;
    for (; length > 0; --length, code >>= 1) reversed = reversed << 1 | (code & 1);
    return reversed;
}

PerSymbol canonical_codes(const PerSymbol& lengths) {
    PerSymbol codes{};
    for (std::uint32_t length = 1, next = 0; length <= longest_code; ++length, next <<= 1) {
        for (int symbol = 0; symbol < symbol_count; ++symbol) {
            if (lengths[symbol] == length) codes[symbol] = reversed_bits(next++, length);
        }
    }
    return codes;
}

/// Writes up to eight bytes beyond `out`.
struct BitWriter {
    char* out;
    std::uint64_t pending = 0;
    std::uint32_t pending_count = 0;

    /// At most 56 bits may be added between two flushes.
    void add(std::uint64_t bits, std::uint32_t count) {
        pending |= bits << pending_count;
        pending_count += count;
    }

    void flush() {
        for (int i = 0; i < 8; ++i) out[i] = static_cast<char>(pending >> 8 * i);
        out += pending_count / 8;
        pending >>= pending_count / 8 * 8;
        pending_count %= 8;
    }

    void put(std::uint64_t bits, std::uint32_t count) {
        add(bits, count);
        flush();
    }
};

/// Each length from 0 to 15 is itself sent in four bits, and the three codes for runs go unused.
void put_block_header(BitWriter& writer, const PerSymbol& lengths, bool is_last) {
    constexpr int dynamic_codes = 2, length_code_count = 19;
    writer.put(is_last, 1);
    writer.put(dynamic_codes, 2);
    writer.put(0, 5 + 5);  // the fewest symbols allowed: 257, and one distance
    writer.put(length_code_count - 4, 4);
    for (int i = 0; i < length_code_count; ++i) writer.put(i < 3 ? 0 : 4, 3);
    for (const std::uint32_t length : lengths) writer.put(reversed_bits(length, 4), 4);
    writer.put(reversed_bits(1, 4), 4);  // the distance's, which is never used
}

}  // namespace

std::size_t deflate_literals(std::string_view bytes, std::span<char> out) {
    constexpr std::size_t block_size = 1 << 17, overhead = 160;
    BitWriter writer{out.data()};
    while (!bytes.empty()) {
        const std::span block(reinterpret_cast<const std::uint8_t*>(bytes.data()),
                              std::min(bytes.size(), block_size));
        bytes.remove_prefix(block.size());
        PerSymbol counts{};
        for (const std::uint8_t byte : block) ++counts[byte];
        counts[end_of_block] = 1;
        const PerSymbol lengths = code_lengths(counts), codes = canonical_codes(lengths);
        std::size_t bits = 0;
        for (int symbol = 0; symbol < symbol_count; ++symbol)
            bits += counts[symbol] * lengths[symbol];
        if (writer.out - out.data() + bits / 8 + overhead > out.size()) return 0;

        put_block_header(writer, lengths, bytes.empty());
        std::size_t i = 0;
        for (; i + 3 <= block.size(); i += 3) {
            for (const std::uint8_t byte : block.subspan(i).first<3>())
                writer.add(codes[byte], lengths[byte]);
            writer.flush();
        }
        for (const std::uint8_t byte : block.subspan(i)) writer.add(codes[byte], lengths[byte]);
        writer.put(codes[end_of_block], lengths[end_of_block]);
    }
    return writer.out - out.data() + (writer.pending_count > 0);
}

}  // namespace pluck::output
