#include <iostream>

#include <pluck/error.hpp>
#include <pluck/output/image_file.hpp>
#include <pluck/renderer/renderer.hpp>
#include <pluck/scenes/load.hpp>

int main(int argc, char** argv) {
    try {
        const pluck::Scene scene = pluck::load_scene(argc > 1 ? argv[1] : "cornell");
        const pluck::Image image = pluck::render(scene, {.width = 160, .height = 160, .spp = 16});
        pluck::write_image("picture.png", image);
        std::cout << "wrote " << image.width() << 'x' << image.height() << " pixels\n";
    } catch (const pluck::Error& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
