#include "cluster/worker.hpp"

#include <new>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "cluster/protocol.hpp"
#include "frame/interrupt.hpp"

namespace pluck::cli {
namespace {

constexpr int leader_rank = 0;

std::string render_request(const Renderer& renderer, Film& film, std::string_view request,
                           const RenderControl& control) {
    const int spp = take<int>(request);
    std::vector<std::size_t> tiles(take<std::size_t>(request));
    for (std::size_t& tile : tiles) tile = take<std::size_t>(request);
    unpack_tiles(request, film, tiles);
    std::string answer;
    put(answer, renderer.render(film, tiles, spp, control));
    return answer + pack_tiles(film, tiles);
}

}  // namespace

void serve_leader(Link& link, const std::function<WorkerSetup()>& prepare) {
    std::optional<Message> request;
    const auto next_request = [&] {
        if (!request) request = link.receive();
        return request->tag != Tag::quit;
    };
    const auto answer = [&](int tag, std::string_view bytes) {
        link.send(leader_rank, tag, bytes);
        request.reset();
    };
    const auto answer_all = [&](int tag, std::string_view bytes) {
        while (next_request()) answer(tag, bytes);
    };
    try {
        const WorkerSetup setup = prepare();
        Film film = setup.renderer.make_film();
        const RenderControl control{.stop = &defer_interrupts()};
        std::string greeting;
        put(greeting, thread_count());
        greeting += setup.fingerprint;
        while (next_request()) {
            answer(request->tag,
                   request->tag == Tag::hello
                       ? greeting
                       : render_request(setup.renderer, film, request->bytes, control));
        }
    } catch (const InputError& error) {
        answer_all(Tag::bad_input, error.what());
    } catch (const std::bad_alloc&) {
        answer_all(Tag::failure, "out of memory");
    } catch (const std::exception& error) {
        answer_all(Tag::failure, error.what());
    }
}

}  // namespace pluck::cli
