// Rank 0, which shares a render among all ranks. A lone process coordinates only itself.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include <pluck/internal/film_file.hpp>
#include <pluck/renderer/renderer.hpp>

#include "mpi/communicator.hpp"

namespace pluck::cli {

class Coordinator {
public:
    explicit Coordinator(Communicator& communicator);

    /// Tells the workers to quit.
    ~Coordinator();
    Coordinator(const Coordinator&) = delete;
    Coordinator& operator=(const Coordinator&) = delete;

    int size() const { return communicator_.size(); }
    /// Over all ranks, after `wait_for_workers`.
    int threads() const;

    /// Lets the workers load the scene. The layers may be a checkpoint's, which only this rank
    /// sees.
    void start_workers(FilmLayers layers);

    /// Waits until every worker is ready. Throws the error of one that failed, or InputError if one
    /// has another fingerprint.
    void wait_for_workers(std::string_view fingerprint);

    /// As `Renderer::render`. Each rank takes more tiles whenever it has finished its last.
    RenderStats render(const Renderer& renderer, Film& film, std::span<const std::size_t> tiles,
                       int spp, const RenderControl& control);

private:
    struct RankState {
        int threads = 1;
        bool reply_pending = false;
        std::span<const std::size_t> tiles;
    };

    void send_request(int rank, int tag, std::string_view bytes);
    void check_reply(const Message& reply);
    bool is_waiting() const;
    void assign(int rank, const Film& film, std::span<const std::size_t> tiles, int spp);
    RenderStats collect(const Message& reply, Film& film);

    Communicator& communicator_;
    std::vector<RankState> ranks_;
};

}  // namespace pluck::cli
