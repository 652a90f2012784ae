#include "cluster/team.hpp"

#include <algorithm>
#include <future>
#include <mutex>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>
#include <pluck/internal/stopwatch.hpp>

#include "cluster/protocol.hpp"

namespace pluck::cli {
namespace {

/// Hands out tiles by guided self-scheduling (Polychronopoulos and Kuck): large lots while many
/// remain, to keep messages few, and small ones at the end, so that all ranks finish together.
class TileQueue {
public:
    TileQueue(std::span<const std::size_t> tiles, int all_threads, const std::atomic<bool>* stop)
        : rest_(tiles), all_threads_(all_threads), stop_(stop) {}

    std::span<const std::size_t> claim(std::size_t threads) {
        constexpr std::size_t most_in_a_message = 4096;  // 369 MB with guides; MPI stops at 2 GB
        const std::scoped_lock lock(mutex_);
        if (stop_ != nullptr && *stop_) return {};
        const std::size_t lot = std::max(threads, rest_.size() * threads / (2 * all_threads_));
        const auto claimed = rest_.first(std::min({lot, most_in_a_message, rest_.size()}));
        rest_ = rest_.subspan(claimed.size());
        return claimed;
    }

private:
    std::span<const std::size_t> rest_;
    std::size_t all_threads_;
    const std::atomic<bool>* stop_;
    std::mutex mutex_;
};

void add_work(RenderStats& total, const RenderStats& part) {
    total.samples += part.samples;
    total.rays += part.rays;
}

/// The leader's own share. `done` follows its count of samples.
RenderStats render_claims(const Renderer& renderer, Film& film, TileQueue& queue, int spp,
                          const std::atomic<bool>* stop, std::atomic<std::uint64_t>& done) {
    RenderStats total;
    const RenderControl control{
        [&](std::uint64_t samples, std::uint64_t) { done = total.samples + samples; }, stop};
    for (std::span<const std::size_t> lot; !(lot = queue.claim(thread_count())).empty();) {
        add_work(total, renderer.render(film, lot, spp, control));
    }
    return total;
}

std::string rank_name(int rank) {
    return "MPI rank " + std::to_string(rank);
}

}  // namespace

Team::Team(Link& link) : link_(link), members_(link.size()) {
    members_.front().threads = thread_count();
}

Team::~Team() {
    while (is_waiting()) members_[link_.receive().sender].owes_answer = false;
    for (int rank = 1; rank < size(); ++rank) link_.send(rank, Tag::quit, "");
}

int Team::threads() const {
    int sum = 0;
    for (const Member& member : members_) sum += member.threads;
    return sum;
}

void Team::gather(std::string_view fingerprint) {
    for (int rank = 1; rank < size(); ++rank) ask(rank, Tag::hello, "");
    while (is_waiting()) {
        const Message answer = link_.receive();
        accept(answer);
        std::string_view greeting = answer.bytes;
        members_[answer.sender].threads = take<int>(greeting);
        check_fingerprint(greeting, fingerprint, rank_name(answer.sender));
    }
}

RenderStats Team::render(const Renderer& renderer, Film& film, std::span<const std::size_t> tiles,
                         int spp, const RenderControl& control) {
    if (size() == 1) return renderer.render(film, tiles, spp, control);

    const Stopwatch watch;
    const std::uint64_t wanted = missing_samples(film, tiles, spp);
    TileQueue queue(tiles, threads(), control.stop);
    for (int rank = 1; rank < size(); ++rank) {
        assign(rank, film, queue.claim(members_[rank].threads), spp);
    }
    // The leader renders on other threads, which leaves this one free to answer the workers.
    std::atomic<std::uint64_t> done_here = 0;
    auto here = std::async(std::launch::async, [&] {
        return render_claims(renderer, film, queue, spp, control.stop, done_here);
    });
    RenderStats total;
    while (is_waiting() ||
           here.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) {
        if (const std::optional<Message> answer = is_waiting() ? link_.poll() : std::nullopt) {
            add_work(total, collect(*answer, film));
            assign(answer->sender, film, queue.claim(members_[answer->sender].threads), spp);
        }
        if (control.progress) control.progress(total.samples + done_here, wanted);
    }
    add_work(total, here.get());
    total.seconds = watch.seconds();
    return total;
}

void Team::ask(int rank, int tag, std::string_view bytes) {
    link_.send(rank, tag, bytes);
    members_[rank].owes_answer = true;
}

void Team::accept(const Message& answer) {
    members_[answer.sender].owes_answer = false;
    if (answer.tag == Tag::bad_input) {
        throw InputError(rank_name(answer.sender) + ": " + answer.bytes);
    }
    if (answer.tag == Tag::failure) throw Error(rank_name(answer.sender) + ": " + answer.bytes);
}

bool Team::is_waiting() const {
    return std::ranges::any_of(members_, &Member::owes_answer);
}

void Team::assign(int rank, const Film& film, std::span<const std::size_t> tiles, int spp) {
    if (tiles.empty()) return;
    std::string request;
    put(request, spp);
    put(request, tiles.size());
    for (const std::size_t tile : tiles) put(request, tile);
    // The sums so far go along, since adding two partial sums would round differently.
    ask(rank, Tag::render, request + pack_tiles(film, tiles));
    members_[rank].tiles = tiles;
}

RenderStats Team::collect(const Message& answer, Film& film) {
    accept(answer);
    std::string_view bytes = answer.bytes;
    const auto stats = take<RenderStats>(bytes);
    unpack_tiles(bytes, film, members_[answer.sender].tiles);
    return stats;
}

std::uint64_t missing_samples(const Film& film, std::span<const std::size_t> tiles, int spp) {
    std::uint64_t sum = 0;
    for (const std::size_t tile : tiles) {
        const PixelRect area = film.bounds(tile);
        sum += static_cast<std::uint64_t>(std::max(spp - film.samples(tile), 0)) * area.width *
               area.height;
    }
    return sum;
}

}  // namespace pluck::cli
