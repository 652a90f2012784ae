#include "mpi/worker.hpp"

#include <new>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "framework/interrupt.hpp"
#include "mpi/protocol.hpp"

namespace pluck::cli {
namespace {

constexpr int coordinator_rank = 0;

std::string render_request(const Renderer& renderer, Film& film, std::string_view request,
                           const RenderControl& control) {
    const int spp = take<int>(request);
    std::vector<std::size_t> tiles(take<std::size_t>(request));
    for (std::size_t& tile : tiles) tile = take<std::size_t>(request);
    unpack_tiles(request, film, tiles);
    std::string reply;
    put(reply, renderer.render(film, tiles, spp, control));
    return reply + pack_tiles(film, tiles);
}

}  // namespace

void run_worker(Communicator& communicator, const std::function<WorkerSetup(FilmLayers)>& prepare) {
    std::optional<Message> request;
    const auto next_request = [&] {
        if (!request) request = communicator.receive();
        return request->tag != Tag::quit;
    };
    const auto reply = [&](int tag, std::string_view bytes) {
        communicator.send(coordinator_rank, tag, bytes);
        request.reset();
    };
    const auto reply_to_all = [&](int tag, std::string_view bytes) {
        while (next_request()) reply(tag, bytes);
    };
    try {
        if (!next_request()) return;
        std::string_view layers = request->bytes;
        const WorkerSetup setup = prepare(take<FilmLayers>(layers));
        Film film = setup.renderer.make_film();
        const RenderControl control{.stop = &defer_interrupts()};
        std::string handshake;
        put(handshake, thread_count());
        handshake += setup.fingerprint;
        while (next_request()) {
            reply(request->tag,
                  request->tag == Tag::handshake
                      ? handshake
                      : render_request(setup.renderer, film, request->bytes, control));
        }
    } catch (const InputError& error) {
        reply_to_all(Tag::bad_input, error.what());
    } catch (const std::bad_alloc&) {
        reply_to_all(Tag::failure, "out of memory");
    } catch (const std::exception& error) {
        reply_to_all(Tag::failure, error.what());
    }
}

}  // namespace pluck::cli
