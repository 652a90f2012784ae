// What the fuzzers run. Each takes any bytes, and returns if they were read into something sound or
// refused with an InputError. Anything else throws or crashes.
#pragma once

#include <string_view>

namespace pluck::fuzz {

/// PLY, STL and OFF, and the choice among formats.
void meshes(std::string_view bytes);
/// The text as an OBJ model, and as the library "self.mtl" beside it.
void obj(std::string_view bytes);
/// Lists of rays, points and poses.
void tables(std::string_view bytes);
/// JSON scenes, glTF and GLB.
void scenes(std::string_view bytes);
/// 3MF, COLLADA and FBX.
void models(std::string_view bytes);
/// Mitsuba's XML; or, unless they start with "<", a serialized mesh both packed and not.
void mitsuba(std::string_view bytes);
/// Checkpoints and shards, as they are and with their checksum put right.
void films(std::string_view bytes);
/// Every image format, as a texture and as a picture.
void images(std::string_view bytes);

}  // namespace pluck::fuzz
