// The parts of the private module pluck._core. It converts and checks arrays, and shares batches
// among threads; the package around it has the names, defaults and docstrings that users see.
#pragma once

#include <nanobind/nanobind.h>

#include <filesystem>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace pluck::python {

namespace nb = nanobind;

void bind_meshes(nb::module_& module);
void bind_rays(nb::module_& module);
void bind_points(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_bodies(nb::module_& module);
void bind_images(nb::module_& module);
void bind_rendering(nb::module_& module);

/// Adds a function to which nanobind passes None as it does any other object, so that the error for
/// it can name the argument.
template <class Result, class... Arguments>
void define(nb::module_& module, const char* name, Result (*function)(Arguments...)) {
    module.def(name, function,
               (static_cast<void>(std::type_identity<Arguments>{}), nb::arg().none())...);
}

/// From what `os.fsencode` gives.
inline std::filesystem::path to_path(const nb::bytes& name) {
    return std::string(name.c_str(), name.size());
}

/// Messages and names may quote a file, which need not be UTF-8.
nb::object to_text(std::string_view bytes);
nb::list to_texts(const std::vector<std::string>& lines);

}  // namespace pluck::python
