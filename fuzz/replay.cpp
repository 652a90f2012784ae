// fuzz-replay TARGET FOLDER: runs a target once on each file, with no need of libFuzzer.
#include <cstdio>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <vector>

#include "targets.hpp"

int main(int argc, char** argv) try {
    using namespace pluck::fuzz;
    const std::map<std::string_view, void (*)(std::string_view)> targets{
        {"meshes", meshes}, {"obj", obj},     {"tables", tables}, {"scenes", scenes},
        {"models", models}, {"films", films}, {"images", images}, {"mitsuba", mitsuba}};
    if (argc != 3 || !targets.contains(argv[1])) {
        std::fputs(
            "usage: fuzz-replay meshes|obj|tables|scenes|models|films|images|mitsuba FOLDER\n",
            stderr);
        return 2;
    }
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(argv[2])) {
        std::fprintf(stderr, "%s\n", entry.path().c_str());
        std::ifstream file(entry.path(), std::ios::binary);
        const std::vector<char> bytes(std::istreambuf_iterator<char>(file), {});
        targets.at(argv[1])({bytes.data(), bytes.size()});
        ++count;
    }
    return count > 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
