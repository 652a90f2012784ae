// How Pluck reports failure. The libraries never print and never exit.
#pragma once

#include <stdexcept>

namespace pluck {

/// Any failure other than running out of memory, which is `std::bad_alloc`.
/// `what()` is one line for a person to read; its wording may change.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A failure the caller can mend: a bad argument, or a missing or malformed file.
/// The message names the file, the place in it and the cause, as far as they apply.
class InputError : public Error {
public:
    using Error::Error;
};

}  // namespace pluck
