// A program written against release 1.0. Its arguments are ../files and a folder to write in.
#include "expect.hpp"

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    try {
        use_accel();
        use_output(argv[2]);
        use_scenes(argv[1]);
        use_renderer();
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return failures == 0 ? 0 : 1;
}
