#include "targets.hpp"

#include <cstdlib>
#include <fstream>
#include <optional>

#include <zlib.h>

#include <pluck/error.hpp>
#include <pluck/internal/query_tables.hpp>

#include "checks.hpp"
#include "film/stored_film.hpp"
#include "formats/assimp/zip.hpp"
#include "formats/read_scene.hpp"

namespace pluck::fuzz {
namespace {

namespace fs = std::filesystem;

/// A folder of files for the inputs to name, which lasts as long as the program.
class Surroundings {
public:
    Surroundings() {
        std::string name = fs::temp_directory_path() / "pluck-fuzz-XXXXXX";
        require(mkdtemp(name.data()) != nullptr, "cannot make a scratch folder");
        folder_ = name;
        write("a.ppm", "P6 1 2 255\n\x80\x80\xFF\x70\x90\xFF");
        write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
        write("a.xml", R"(<bsdf type="diffuse" id="paint"/>)");
    }
    ~Surroundings() {
        std::error_code ignored;
        remove_all(folder_, ignored);
    }
    Surroundings(const Surroundings&) = delete;
    Surroundings& operator=(const Surroundings&) = delete;

    const fs::path& folder() const { return folder_; }

    /// Writes over the old content: truncating first would make the file system flush it.
    fs::path write(const char* name, std::string_view bytes) const {
        fs::path file = folder_ / name;
        std::ofstream(file, exists(file) ? std::ios::in : std::ios::out) << bytes;
        resize_file(file, bytes.size());
        return file;
    }

private:
    fs::path folder_;
};

const Surroundings& surroundings() {
    static const Surroundings only;
    return only;
}

/// The number of triangles, or nothing if the bytes are refused.
std::optional<std::uint64_t> read_and_check(const char* name, std::string_view bytes,
                                            bool geometry_only) {
    pluck::scenes::LoadContext context;
    context.geometry_only = geometry_only;
    try {
        const Scene scene = read_scene({name, surroundings().folder(), bytes}, context);
        check_sound(scene);
        return triangle_count(scene);
    } catch (const InputError& error) {
        require(std::string_view(error.what()).starts_with(name),
                "a message does not name its file");
        return std::nullopt;
    }
}

void read_both_ways(const char* name, std::string_view bytes) {
    if (const auto triangles = read_and_check(name, bytes, false)) {
        require(read_and_check(name, bytes, true) == triangles, "the mesh and the scene differ");
    }
}

template <class Table>
void read_table(const fs::path& file, const TableOptions& options = {}) try {
    constexpr std::size_t batch = 3;
    Table table(file, options);
    for (auto rows = table.read(batch); !rows.empty(); rows = table.read(batch)) {
        require(rows.size() <= batch, "a batch has the wrong size");
    }
} catch (const InputError& error) {
    require(std::string_view(error.what()).starts_with(file.string()),
            "a message does not name its file");
}

void read_film(std::string bytes) try {
    const renderer::StoredFilm stored = renderer::decode_film(std::move(bytes), "film");
    if (stored.width * stored.height <= 1 << 14) {  // as a resumed render of that size would
        const auto [guides, variance] = stored.layers;
        Film film(stored.width, stored.height, stored.transparent, guides, variance);
        stored.copy_to(film);
        const auto again =
            renderer::decode_film(renderer::encode_film(film, stored.label), "again");
        Film copy(stored.width, stored.height, stored.transparent, guides, variance);
        again.copy_to(copy);
        require(
            renderer::encode_film(copy, again.label) == renderer::encode_film(film, stored.label),
            "a film changes when saved again");
    }
    renderer::merge_stored({&stored, 1}).film.image();
} catch (const InputError& error) {
    require(*error.what() != '\0', "a message is empty");
}

}  // namespace

void meshes(std::string_view bytes) {
    // PLY, OFF and whole STL files have signatures; the extension decides for the others.
    read_both_ways(bytes.size() % 2 == 0 ? "a.stl" : "a.off", bytes);
}

void obj(std::string_view bytes) {
    surroundings().write("self.mtl", bytes);
    read_both_ways("model.obj", bytes);
}

void tables(std::string_view bytes) {
    const fs::path file = surroundings().write("table.csv", bytes);
    read_table<PointTable>(file);
    read_table<RayTable>(file);
    read_table<PoseTable>(file);
    read_table<PoseTable>(file, {.angles = AngleUnit::degrees, .euler = "ZYX"});
    read_table<PoseTable>(file, {.columns = "4x4"});
}

void scenes(std::string_view bytes) {
    read_both_ways("a.json", bytes);
}

void models(std::string_view bytes) {
    // A bare model is packed here, since a changed archive would fail its checksum.
    if (!bytes.starts_with("<model")) return read_both_ways("a.3mf", bytes);
    const std::pair<const char*, std::string_view> entries[] = {{"3D/3dmodel.model", bytes},
                                                                {"a.ppm", "P6 1 1 255\nabc"}};
    read_both_ways("a.3mf", pluck::scenes::zip_of(entries));
}

void mitsuba(std::string_view bytes) {
    if (bytes.starts_with('<')) return read_both_ways("room.xml", bytes);
    const auto read_mesh = [](std::string_view mesh, const std::string& index) {
        surroundings().write("a.serialized", mesh);
        read_both_ways("room.xml", R"(<scene version="3.0.0"><shape type="serialized">
            <string name="filename" value="a.serialized"/><integer name="shape_index" value=")" +
                                       index + R"("/></shape></scene>)");
    };
    read_mesh(bytes, std::to_string(bytes.size() % 2));

    // Few changes to a zlib stream get past its checksum, so the bytes are also packed anew.
    uLongf size = compressBound(bytes.size());
    std::string stream(size, '\0');
    compress(reinterpret_cast<Bytef*>(stream.data()), &size,
             reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    read_mesh(std::string("\x1C\x04\x04\0", 4) + stream.substr(0, size), "0");
}

void films(std::string_view bytes) {
    constexpr std::size_t checksum_size = 8;
    read_film(std::string(bytes));
    std::string resealed(bytes.substr(0, bytes.size() - checksum_size));
    renderer::seal(resealed);
    read_film(std::move(resealed));
}

}  // namespace pluck::fuzz
