// A fingerprint is lines of "key value". One that was stored by an earlier release lacks the keys
// that came later, so a new key is left out whenever the render does what release 1.0 did.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "auto_setup/default_lights.hpp"
#include "film/scene_digest.hpp"

namespace pluck {
namespace {

/// Raised by a release that changes the samples or the shading of a scene.
constexpr int sampling_revision = 2;

/// What a message has to know about a key, if it is more than an option and its value.
struct FingerprintKey {
    std::string_view name;
    /// Stands for the two values, where those are hashes.
    std::string_view difference;
    std::string_view hint;
};

constexpr std::array fingerprint_keys{
    FingerprintKey{"scene", "its scene differs"},
    FingerprintKey{"shading", "its scene differs"},
    FingerprintKey{"environment", "its environment differs"},
    FingerprintKey{"camera", "its camera differs"},
    FingerprintKey{"lights", "its lights differ",
                   " (see --lights; with --eye and no --lights, they are those of release 1.0)"},
    FingerprintKey{"ground", "it differs in --ground"},
    FingerprintKey{"guiding", "it differs in --no-guiding"}};

class Fingerprint {
public:
    explicit Fingerprint(std::string_view text) {
        while (!text.empty()) {
            const std::string_view line = text.substr(0, text.find('\n'));
            text.remove_prefix(std::min(line.size() + 1, text.size()));
            const std::size_t space = std::min(line.find(' '), line.size());
            keys_.push_back(line.substr(0, space));
            values_.push_back(line.substr(std::min(space + 1, line.size())));
        }
    }

    const std::vector<std::string_view>& keys() const { return keys_; }

    std::string_view operator[](std::string_view key) const {
        const auto found = std::ranges::find(keys_, key);
        return found == keys_.end() ? "unset" : values_[found - keys_.begin()];
    }

private:
    std::vector<std::string_view> keys_, values_;
};

std::string describe_difference(std::string_view key, std::string_view theirs,
                                std::string_view ours) {
    const auto found = std::ranges::find(fingerprint_keys, key, &FingerprintKey::name);
    const FingerprintKey known = found == fingerprint_keys.end() ? FingerprintKey{} : *found;
    if (!known.difference.empty()) return fmt::format("{}{}", known.difference, known.hint);
    return fmt::format("it has {0:.40} {1:.40}, not {0:.40} {2:.40}{3}", key, theirs, ours,
                       known.hint);
}

}  // namespace

std::string fingerprint(const Scene& scene, const Renderer& renderer) {
    const auto& [width, height, spp, integrator, max_bounces, seed, camera_changes, crop, clamp,
                 ao_distance, transparent, guides, tree, view, lights, ground, filter, variance,
                 noise, denoiser, guiding] = renderer.options();
    const renderer::SceneDigests digests = renderer::digest_scene(scene, renderer.camera());
    std::string text;
    const auto line = [&](std::string_view key, const auto& value) {
        text += fmt::format("{} {}\n", key, value);
    };
    const auto hash_line = [&](std::string_view key, std::uint64_t hash) {
        line(key, fmt::format("{:016x}", hash));
    };
    // Of several differences the first is reported, so causes come before their effects.
    line("sampling", sampling_revision);
    hash_line("scene", digests.scene);
    line("size", fmt::format("{}x{}", *width, *height));
    line("crop", fmt::format("{},{},{},{}", crop->x, crop->y, crop->width, crop->height));
    line("integrator", integrator == Integrator::path ? "path"
                       : integrator == Integrator::ao ? "ao"
                                                      : "whitted");
    hash_line("environment", digests.environment);
    if (integrator != Integrator::ao) {
        const LightChoice chosen = renderer.choices().lights;
        if (chosen == LightChoice::studio) line("lights", "studio");
        if (chosen == LightChoice::scene && !renderer::has_own_light(scene))
            line("lights", "scene");
    }
    hash_line("camera", digests.camera);
    hash_line("shading", digests.shading);
    if (ground) line("ground", true);
    line("max-bounces", *max_bounces);
    line("seed", seed);
    line("clamp", clamp ? fmt::format("{}", *clamp) : "none");
    line("ao-distance", *ao_distance);
    line("transparent", transparent);
    line("guides", guides);
    if (filter != PixelFilter::box)
        line("filter", filter == PixelFilter::tent ? "tent" : "gaussian");
    if (!guiding && integrator == Integrator::path) line("guiding", "off");
    return text;
}

Sampling compare_fingerprints(std::string_view found, std::string_view expected,
                              std::string_view name) {
    const Fingerprint theirs(found), ours(expected);
    const bool is_same_revision = theirs["sampling"] == ours["sampling"];
    const auto matters = [&](std::string_view key) {
        if (key == "shading" || key == "guiding") return is_same_revision;
        if (key == "ao-distance") return ours["integrator"] == "ao";
        return key != "sampling" && key != "guides";  // guides change no sample
    };
    for (const Fingerprint* side : {&ours, &theirs}) {
        for (const std::string_view key : side->keys()) {
            if (theirs[key] == ours[key] || !matters(key)) continue;
            throw InputError(fmt::format(
                "{} is from another render: {}{}", name,
                describe_difference(key, theirs[key], ours[key]),
                is_same_revision ? "" : ", or another release read or chose it differently"));
        }
    }
    return is_same_revision ? Sampling::same : Sampling::revised;
}

}  // namespace pluck
