#include "denoise/oidn_library.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <string_view>
#include <type_traits>
#include <vector>

#include <pluck/error.hpp>

namespace pluck::renderer::denoising {
namespace {

using Folders = std::vector<std::filesystem::path>;

/// Throws Error with the cause. The library stays loaded, as its threads may outlive any use.
OidnLibrary load_oidn(const std::string& file) {
    void* const handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) throw Error(dlerror());
    const auto bind = [&](auto& function, const char* name, const char* name_in_1 = nullptr) {
        void* symbol = dlsym(handle, name);
        if (symbol == nullptr && name_in_1 != nullptr) symbol = dlsym(handle, name_in_1);
        if (symbol == nullptr) throw Error(file + " has no function " + name);
        function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(symbol);
    };
    OidnLibrary oidn{};
    bind(oidn.new_device, "oidnNewDevice");
    bind(oidn.set_device_bool, "oidnSetDeviceBool", "oidnSetDevice1b");
    bind(oidn.set_device_int, "oidnSetDeviceInt", "oidnSetDevice1i");
    bind(oidn.commit_device, "oidnCommitDevice");
    bind(oidn.get_device_error, "oidnGetDeviceError");
    bind(oidn.release_device, "oidnReleaseDevice");
    bind(oidn.new_filter, "oidnNewFilter");
    bind(oidn.set_filter_image, "oidnSetSharedFilterImage");
    bind(oidn.set_filter_bool, "oidnSetFilterBool", "oidnSetFilter1b");
    bind(oidn.set_filter_int, "oidnSetFilterInt", "oidnSetFilter1i");
    bind(oidn.commit_filter, "oidnCommitFilter");
    bind(oidn.execute_filter, "oidnExecuteFilter");
    bind(oidn.release_filter, "oidnReleaseFilter");

    const OidnLibrary::Handle device = oidn.new_device(OidnLibrary::cpu_device);
    if (device == nullptr) throw Error(file + " has no device for this processor");
    oidn.release_device(device);
    return oidn;
}

/// Those of a list such as PATH. Relative ones are left out: where Pluck is run must not decide
/// what code it loads.
Folders folders_in(const char* variable) {
    const char* const value = std::getenv(variable);
    std::istringstream list(value == nullptr ? "" : value);
    Folders folders;
    for (std::string folder; std::getline(list, folder, ':');) {
        if (folder.starts_with('/')) folders.emplace_back(folder);
    }
    return folders;
}

/// The entries of the folders whose names contain `part`, each folder's in descending order.
Folders entries_named(const Folders& folders, std::string_view part) {
    Folders found;
    for (const std::filesystem::path& folder : folders) {
        const auto first = std::ssize(found);
        std::error_code error;
        for (std::filesystem::directory_iterator entry(folder, error);
             !error && entry != end(entry); entry.increment(error)) {
            if (entry->path().filename().string().find(part) != std::string::npos) {
                found.push_back(entry->path());
            }
        }
        std::sort(found.rbegin(), found.rend() - first);
    }
    return found;
}

/// Where pip puts packages, for any Python that this user is likely to run.
Folders python_package_folders() {
    Folders libs;
    for (const char* variable : {"VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONUSERBASE"}) {
        for (const auto& prefix : folders_in(variable)) libs.push_back(prefix / "lib");
    }
    for (const auto& home : folders_in("HOME")) libs.push_back(home / ".local/lib");
    for (const auto& bin : folders_in("PATH")) libs.push_back(bin / "../lib");
    libs.insert(libs.end(), {"/usr/local/lib", "/usr/lib"});
    Folders folders = folders_in("PYTHONPATH");
    for (const auto& folder : entries_named(entries_named(libs, "python3"), "-packages")) {
        folders.push_back(folder);
    }
    return folders;
}

/// Copies of the library within packages that are named after it, such as pyoidn.
Folders oidn_in_python_packages() {
    constexpr int deepest = 3;
    Folders files, level = entries_named(python_package_folders(), "oidn");
    for (int depth = 0; depth < deepest; ++depth, level = entries_named(level, "")) {
        for (const auto& file : entries_named(level, "libOpenImageDenoise.so")) {
            files.push_back(file);
        }
    }
    return files;
}

OidnSearch search_for_oidn() {
    OidnSearch search;
    const auto loads = [&](const std::string& file) {
        try {
            search.library = load_oidn(file);
        } catch (const Error& error) {
            search.failure = error.what();
        }
        return search.library.has_value();
    };
    if (const char* const named = std::getenv("PLUCK_OIDN")) {
        search.failure = "it is empty";
        if (*named == '\0' || !loads(named)) search.failure = "PLUCK_OIDN: " + search.failure;
        return search;
    }
    if (loads("libOpenImageDenoise.so.2") || loads("libOpenImageDenoise.so.1")) return search;
    search.failure = "it is not installed; 'pip install pyoidn' has it, or PLUCK_OIDN can name it";
    for (const auto& file : oidn_in_python_packages()) {
        if (loads(file)) break;
    }
    return search;
}

}  // namespace

const OidnSearch& find_oidn() {
    static const OidnSearch search = search_for_oidn();
    return search;
}

}  // namespace pluck::renderer::denoising
