// Sharing a render among the ranks, as the first of them sees it. A lone process is a team of one.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include <pluck/renderer/renderer.hpp>

#include "cluster/link.hpp"

namespace pluck::cli {

/// The samples, over all their pixels, that would bring these tiles up to `spp`.
std::uint64_t missing_samples(const Film& film, std::span<const std::size_t> tiles, int spp);

class Team {
public:
    explicit Team(Link& link);

    /// Dismisses the workers.
    ~Team();
    Team(const Team&) = delete;
    Team& operator=(const Team&) = delete;

    int size() const { return link_.size(); }
    /// Over all ranks, once they are gathered.
    int threads() const;

    /// Waits until every worker is ready. Throws the error of one that failed, or InputError if one
    /// has another fingerprint.
    void gather(std::string_view fingerprint);

    /// As `Renderer::render`. Each rank takes more tiles whenever it has finished its last.
    RenderStats render(const Renderer& renderer, Film& film, std::span<const std::size_t> tiles,
                       int spp, const RenderControl& control);

private:
    struct Member {
        int threads = 1;
        bool owes_answer = false;
        std::span<const std::size_t> tiles;
    };

    void ask(int rank, int tag, std::string_view bytes);
    void accept(const Message& answer);
    bool is_waiting() const;
    void assign(int rank, const Film& film, std::span<const std::size_t> tiles, int spp);
    RenderStats collect(const Message& answer, Film& film);

    Link& link_;
    std::vector<Member> members_;
};

}  // namespace pluck::cli
