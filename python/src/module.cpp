#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <exception>

#include <pluck/error.hpp>

#include "arrays.hpp"
#include "bindings.hpp"
#include "commands/commands.hpp"
#include "framework/run_program.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

void translate_error(const std::exception_ptr& exception, void* /*payload*/) {
    try {
        std::rethrow_exception(exception);
    } catch (const InputError& error) {
        PyErr_SetObject(PyExc_ValueError, to_text(error.what()).ptr());
    } catch (const Error& error) {
        PyErr_SetObject(PyExc_RuntimeError, to_text(error.what()).ptr());
    }
}

// The command is part of the module so that the wheel holds the libraries only once.
int run_command(const std::vector<nb::bytes>& words) {
    std::vector<char*> argv;
    argv.reserve(words.size());
    for (const nb::bytes& word : words) argv.push_back(const_cast<char*>(word.c_str()));
    return cli::run_program(cli::program(), static_cast<int>(argv.size()), argv.data());
}

}  // namespace

nb::object to_text(std::string_view bytes) {
    PyObject* const text = PyUnicode_DecodeUTF8(bytes.data(), bytes.size(), "backslashreplace");
    if (text == nullptr) throw nb::python_error();
    return nb::steal(text);
}

nb::list to_texts(const std::vector<std::string>& lines) {
    nb::list texts;
    for (const std::string& line : lines) texts.append(to_text(line));
    return texts;
}

}  // namespace pluck::python

NB_MODULE(_core, module) {
    using namespace pluck::python;
    import_numpy();
    // Objects that daemon threads hold at exit, as Dask's do, are no fault.
    nb::set_leak_warnings(false);
    nb::register_exception_translator(translate_error);
    module.attr("version") = PLUCK_VERSION;
    define(module, "run_command", run_command);
    bind_threads(module);
    bind_meshes(module);
    bind_rays(module);
    bind_points(module);
    bind_pairs(module);
    bind_bodies(module);
    bind_images(module);
    bind_rendering(module);
}
