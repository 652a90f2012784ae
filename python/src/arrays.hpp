// NumPy arrays as arguments and as results. Making or destroying one of these objects takes the
// GIL; reading and filling them does not.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <span>
#include <string>
#include <type_traits>

#include <pluck/accel/transform.hpp>

#include "bindings.hpp"

namespace pluck::python {

/// Loads NumPy's C interface, which only arrays.cpp uses.
void import_numpy();

/// The leading shape of a batch: that of its arrays, less the axes of each vector or matrix.
class Shape {
public:
    /// NumPy 1 has 32 axes at most, and a result may add two.
    static constexpr int max_axes = 30;

    Shape() = default;
    Shape(std::initializer_list<std::size_t> lengths) {
        for (const std::size_t length : lengths) add_axis(length);
    }

    // Only the lengths in use are set or copied. The rest would be much of the cost of one ray.
    Shape(const Shape& other) { *this = other; }
    Shape& operator=(const Shape& other) {
        if (this == &other) return *this;
        axes_ = other.axes_;
        size_ = other.size_;
        for (int axis = 0; axis < axes_; ++axis) lengths_[axis] = other.lengths_[axis];
        return *this;
    }

    int axes() const { return axes_; }
    std::size_t operator[](int axis) const { return lengths_[axis]; }
    std::size_t size() const { return size_; }

    /// Throws InputError if the size no longer fits.
    void add_axis(std::size_t length);

private:
    int axes_ = 0;
    std::size_t size_ = 1;
    std::array<std::size_t, max_axes + 2> lengths_;
};

/// What one item of a batch is. Each has one axis more than the one before.
enum class Item { number, vector, matrix };

/// An argument that holds real numbers. Floats and doubles are read where they are, whatever their
/// strides; other types are first converted to doubles.
class Operand {
public:
    /// Throws TypeError or InputError, naming the argument. For a matrix, None is the identity.
    Operand(nb::handle value, const char* name, Item item);

    // It may point into itself.
    Operand(const Operand&) = delete;
    Operand& operator=(const Operand&) = delete;

    const Shape& shape() const { return own_shape_; }

    /// Throws InputError unless the leading shape has this many axes.
    void require_axes(int axes, const char* expected) const;

    /// Makes each operand's items run over the shape that they broadcast to, and returns that.
    friend Shape broadcast(std::initializer_list<Operand*> operands);

    /// Each calls `take(i, item)` for the items from `first + 0` to `first + count - 1`, and throws
    /// InputError, with the name and index, for a NaN or for a vector that is not finite.
    template <class Take>
    void read_numbers(std::size_t first, std::size_t count, const Take& take) const {
        for_each(first, count, [&]<class T>(std::size_t i, const char* item) {
            const double number = load<T>(item);
            if (std::isnan(number)) [[unlikely]]
                refuse(first + i, "is not a number");
            take(i, number);
        });
    }

    template <class Take>
    void read_vectors(std::size_t first, std::size_t count, const Take& take) const {
        const std::ptrdiff_t step = column_step_;
        for_each(first, count, [&, step]<class T>(std::size_t i, const char* item) {
            const Vec3d vector{load<T>(item), load<T>(item + step), load<T>(item + 2 * step)};
            if (!is_finite(vector)) [[unlikely]]
                refuse(first + i, "is not finite");
            take(i, vector);
        });
    }

    /// An affine map. Throws InputError as above.
    Transform transform(std::size_t index) const;

    /// The same for a rigid one. Rounded entries are mended, as in a table of poses.
    Transform pose(std::size_t index) const;

private:
    struct Axis {
        std::size_t length;
        std::ptrdiff_t step;
    };

    template <class T>
    static double load(const char* place) {
        T value;
        std::memcpy(&value, place, sizeof value);
        return value;
    }

    template <class Visit>
    void for_each(std::size_t first, std::size_t count, const Visit& visit) const {
        const auto [length, step] = walk_[0];
        for (std::size_t i = 0; i < count;) {
            const std::size_t along = walk_axes_ == 1 ? 0 : (first + i) % length;
            const std::size_t end = std::min(count, i + length - along);
            const char* item = find(first + i);
            if (is_double_) {
                for (; i < end; ++i, item += step) visit.template operator()<double>(i, item);
            } else {
                for (; i < end; ++i, item += step) visit.template operator()<float>(i, item);
            }
        }
    }

    void take_array(nb::handle value, Item item);
    void walk_over(const Shape& shape);
    const char* find(std::size_t index) const;
    [[noreturn]] void refuse(std::size_t index, const std::string& fault) const;

    const char* name_;
    nb::object array_;
    double number_ = 0;
    const char* data_ = nullptr;
    bool is_double_ = true;
    std::ptrdiff_t row_step_ = 0, column_step_ = 0;
    Shape own_shape_, batch_;
    std::array<std::ptrdiff_t, Shape::max_axes> own_steps_;
    // The axes of the batch, the fastest first, joined wherever one step serves for two.
    int walk_axes_ = 0;
    std::array<Axis, Shape::max_axes> walk_;
};

Shape broadcast(std::initializer_list<Operand*> operands);

/// One number that is not negative, and may be infinite. Throws as `Operand`.
double to_length(nb::handle value, const char* name);

/// Whether Python takes it for true.
bool to_flag(nb::handle value);

enum class Dtype { boolean, int32, int64, float32, float64 };

template <class T>
constexpr Dtype dtype_of = std::is_same_v<T, std::uint8_t>   ? Dtype::boolean
                           : std::is_same_v<T, std::int32_t> ? Dtype::int32
                           : std::is_same_v<T, std::int64_t> ? Dtype::int64
                           : std::is_same_v<T, float>        ? Dtype::float32
                                                             : Dtype::float64;

nb::object new_array(const Shape& shape, Dtype dtype, bool is_vector, void*& data);

/// The array, or a NumPy scalar if it has no axes.
nb::object array_or_scalar(nb::object array);

/// An array over memory that `owner` keeps alive.
nb::object view_of(const void* data, const Shape& shape, Dtype dtype, nb::handle owner,
                   bool writable);

/// The bytes of an array, which the package has made C-contiguous and of this type.
std::span<const std::byte> bytes_of(nb::handle array, Dtype dtype);

template <class T>
std::span<const T> values_of(nb::handle array, Dtype dtype = dtype_of<T>) {
    const auto bytes = bytes_of(array, dtype);
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

/// A new array with an item for each of a batch's. `std::uint8_t` stands for bool.
template <class T>
class Output {
public:
    explicit Output(const Shape& shape)
        : array_(new_array(shape, dtype_of<T>, std::is_same_v<T, Vec3d>, data_)) {}

    T& operator[](std::size_t index) const { return static_cast<T*>(data_)[index]; }
    std::span<T> block(std::size_t first, std::size_t count) const {
        return {&(*this)[first], count};
    }

    nb::object result() const { return array_or_scalar(array_); }

private:
    void* data_ = nullptr;
    nb::object array_;
};

/// Ids fit an int32, in which the library's "none" is -1.
inline std::int32_t to_id(std::uint32_t id) {
    return static_cast<std::int32_t>(id);
}

/// The point of a result that has none.
inline constexpr Vec3d no_point{NAN, NAN, NAN};

}  // namespace pluck::python
