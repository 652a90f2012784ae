#include "mpi/coordinator.hpp"

#include <algorithm>
#include <future>
#include <mutex>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>
#include <pluck/internal/passes.hpp>
#include <pluck/internal/stopwatch.hpp>

#include "mpi/protocol.hpp"

namespace pluck::cli {
namespace {

/// Hands out tiles by guided self-scheduling (Polychronopoulos and Kuck): large batches while many
/// remain, to keep messages few, and small ones at the end, so that all ranks finish together.
class TileQueue {
public:
    TileQueue(std::span<const std::size_t> tiles, int all_threads, const std::atomic<bool>* stop)
        : rest_(tiles), all_threads_(all_threads), stop_(stop) {}

    std::span<const std::size_t> claim(std::size_t threads) {
        constexpr std::size_t most_in_a_message = 4096;  // 369 MB with guides; MPI stops at 2 GB
        const std::scoped_lock lock(mutex_);
        if (stop_ != nullptr && *stop_) return {};
        const std::size_t batch = std::max(threads, rest_.size() * threads / (2 * all_threads_));
        const auto claimed = rest_.first(std::min({batch, most_in_a_message, rest_.size()}));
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

/// The coordinator's own share. `done` follows its count of samples.
RenderStats render_locally(const Renderer& renderer, Film& film, TileQueue& queue, int spp,
                           const std::atomic<bool>* stop, std::atomic<std::uint64_t>& done) {
    RenderStats total;
    const RenderControl control{
        [&](std::uint64_t samples, std::uint64_t) { done = total.samples + samples; }, stop};
    for (std::span<const std::size_t> batch; !(batch = queue.claim(thread_count())).empty();) {
        add_work(total, renderer.render(film, batch, spp, control));
    }
    return total;
}

std::string rank_name(int rank) {
    return "MPI rank " + std::to_string(rank);
}

}  // namespace

Coordinator::Coordinator(Communicator& communicator)
    : communicator_(communicator), ranks_(communicator.size()) {
    ranks_.front().threads = thread_count();
}

Coordinator::~Coordinator() {
    while (is_waiting()) ranks_[communicator_.receive().sender].reply_pending = false;
    for (int rank = 1; rank < size(); ++rank) communicator_.send(rank, Tag::quit, "");
}

int Coordinator::threads() const {
    int sum = 0;
    for (const RankState& state : ranks_) sum += state.threads;
    return sum;
}

void Coordinator::start_workers(FilmLayers layers) {
    std::string request;
    put(request, layers);
    for (int rank = 1; rank < size(); ++rank) send_request(rank, Tag::handshake, request);
}

void Coordinator::wait_for_workers(std::string_view fingerprint) {
    while (is_waiting()) {
        const Message reply = communicator_.receive();
        check_reply(reply);
        std::string_view handshake = reply.bytes;
        ranks_[reply.sender].threads = take<int>(handshake);
        const std::string name = rank_name(reply.sender);
        if (compare_fingerprints(handshake, fingerprint, name) != Sampling::same) {
            throw InputError(name + " runs another release of Pluck");
        }
    }
}

RenderStats Coordinator::render(const Renderer& renderer, Film& film,
                                std::span<const std::size_t> tiles, int spp,
                                const RenderControl& control) {
    if (size() == 1) return renderer.render(film, tiles, spp, control);

    const Stopwatch watch;
    const std::uint64_t wanted = missing_samples(film, tiles, spp);
    TileQueue queue(tiles, threads(), control.stop);
    for (int rank = 1; rank < size(); ++rank) {
        assign(rank, film, queue.claim(ranks_[rank].threads), spp);
    }
    // The coordinator renders on other threads, which leaves this one free to answer the workers.
    std::atomic<std::uint64_t> done_locally = 0;
    auto local = std::async(std::launch::async, [&] {
        return render_locally(renderer, film, queue, spp, control.stop, done_locally);
    });
    RenderStats total;
    while (is_waiting() ||
           local.wait_for(std::chrono::milliseconds(5)) != std::future_status::ready) {
        if (const std::optional<Message> reply =
                is_waiting() ? communicator_.poll() : std::nullopt) {
            add_work(total, collect(*reply, film));
            assign(reply->sender, film, queue.claim(ranks_[reply->sender].threads), spp);
        }
        if (control.progress) control.progress(total.samples + done_locally, wanted);
    }
    add_work(total, local.get());
    total.seconds = watch.seconds();
    return total;
}

void Coordinator::send_request(int rank, int tag, std::string_view bytes) {
    communicator_.send(rank, tag, bytes);
    ranks_[rank].reply_pending = true;
}

void Coordinator::check_reply(const Message& reply) {
    ranks_[reply.sender].reply_pending = false;
    if (reply.tag == Tag::bad_input) {
        throw InputError(rank_name(reply.sender) + ": " + reply.bytes);
    }
    if (reply.tag == Tag::failure) throw Error(rank_name(reply.sender) + ": " + reply.bytes);
}

bool Coordinator::is_waiting() const {
    return std::ranges::any_of(ranks_, &RankState::reply_pending);
}

void Coordinator::assign(int rank, const Film& film, std::span<const std::size_t> tiles, int spp) {
    if (tiles.empty()) return;
    std::string request;
    put(request, spp);
    put(request, tiles.size());
    for (const std::size_t tile : tiles) put(request, tile);
    // The sums so far go along, since adding two partial sums would round differently.
    send_request(rank, Tag::render, request + pack_tiles(film, tiles));
    ranks_[rank].tiles = tiles;
}

RenderStats Coordinator::collect(const Message& reply, Film& film) {
    check_reply(reply);
    std::string_view bytes = reply.bytes;
    const auto stats = take<RenderStats>(bytes);
    unpack_tiles(bytes, film, ranks_[reply.sender].tiles);
    return stats;
}

}  // namespace pluck::cli
