#include "arrays.hpp"

#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <numpy/arrayobject.h>

#include <utility>
#include <vector>

#include <pluck/accel/rotation.hpp>
#include <pluck/error.hpp>

static_assert(NPY_ABI_VERSION >= 0x02000000, "only NumPy 2's headers serve both 1 and 2");

namespace pluck::python {
namespace {

PyArrayObject* as_array(nb::handle object) {
    return reinterpret_cast<PyArrayObject*>(object.ptr());
}

nb::object checked(PyObject* object) {
    if (object == nullptr) throw nb::python_error();
    return nb::steal(object);
}

int type_number(Dtype dtype) {
    constexpr std::array numbers{NPY_BOOL, NPY_INT32, NPY_INT64, NPY_FLOAT32, NPY_FLOAT64};
    return numbers[static_cast<std::size_t>(dtype)];
}

std::array<npy_intp, Shape::max_axes + 2> lengths_of(const Shape& shape) {
    std::array<npy_intp, Shape::max_axes + 2> lengths;
    for (int axis = 0; axis < shape.axes(); ++axis) lengths[axis] = shape[axis];
    return lengths;
}

std::string shape_text(const npy_intp* lengths, int axes) {
    return fmt::format("({}{})", fmt::join(lengths, lengths + axes, ", "), axes == 1 ? "," : "");
}

std::string shape_text(nb::handle array) {
    if (!array.is_valid()) return "()";
    return shape_text(PyArray_DIMS(as_array(array)), PyArray_NDIM(as_array(array)));
}

bool is_readable_in_place(nb::handle value) {
    if (!PyArray_Check(value.ptr())) return false;
    const int type = PyArray_TYPE(as_array(value));
    return (type == NPY_FLOAT64 || type == NPY_FLOAT32) && PyArray_ISNOTSWAPPED(as_array(value));
}

nb::object to_floats_or_doubles(nb::handle value, const char* name) {
    if (is_readable_in_place(value)) return nb::borrow(value);
    PyObject* const any = PyArray_FROM_O(value.ptr());
    if (any == nullptr) {
        nb::python_error error;
        if (!error.matches(PyExc_Exception) || error.matches(PyExc_MemoryError)) {
            throw std::move(error);
        }
        nb::raise_from(error, error.matches(PyExc_ValueError) ? PyExc_ValueError : PyExc_TypeError,
                       "%s cannot be read as an array of numbers", name);
    }
    nb::object array = nb::steal(any);
    if (is_readable_in_place(array)) return array;
    const int type = PyArray_TYPE(as_array(array));
    if (!PyTypeNum_ISNUMBER(type) || PyTypeNum_ISCOMPLEX(type)) {
        const bool is_array = PyArray_Check(value.ptr()) || PyArray_NDIM(as_array(array)) > 0;
        const auto kind =
            nb::borrow<nb::str>(is_array ? nb::getattr(nb::getattr(array, "dtype"), "name")
                                         : nb::getattr(value.type(), "__name__"));
        throw nb::type_error(
            fmt::format("{} must hold real numbers, not {}", name, kind.c_str()).c_str());
    }
    return checked(PyArray_Cast(as_array(array), NPY_FLOAT64));
}

}  // namespace

void import_numpy() {
    if (_import_array() < 0) throw nb::python_error();
}

void Shape::add_axis(std::size_t length) {
    lengths_[axes_++] = length;
    if (__builtin_mul_overflow(size_, length, &size_)) throw InputError("the batch is too large");
}

Operand::Operand(nb::handle value, const char* name, Item item) : name_(name) {
    if (item == Item::number && PyFloat_CheckExact(value.ptr())) {
        number_ = PyFloat_AS_DOUBLE(value.ptr());
        data_ = reinterpret_cast<const char*>(&number_);
    } else if (item != Item::matrix || !value.is_none()) {
        take_array(value, item);
    }
    walk_over(own_shape_);
}

void Operand::take_array(nb::handle value, Item item) {
    array_ = to_floats_or_doubles(value, name_);
    PyArrayObject* const array = as_array(array_);
    const npy_intp *lengths = PyArray_DIMS(array), *steps = PyArray_STRIDES(array);
    data_ = PyArray_BYTES(array);
    is_double_ = PyArray_TYPE(array) == NPY_FLOAT64;

    const int all_axes = PyArray_NDIM(array);
    const bool is_empty_list = all_axes == 1 && lengths[0] == 0;
    const int item_axes = is_empty_list ? 0 : static_cast<int>(item);
    const int axes = all_axes - item_axes, side = item == Item::matrix ? 4 : 3;
    if (axes < 0 || std::count(lengths + axes, lengths + all_axes, side) != item_axes) {
        throw InputError(fmt::format("{} must have shape (..., {}), not {}", name_,
                                     item == Item::matrix ? "4, 4" : "3", shape_text(array_)));
    }
    if (axes > Shape::max_axes) throw InputError(fmt::format("{} has too many axes", name_));
    if (item_axes > 0) column_step_ = steps[all_axes - 1];
    if (item_axes > 1) row_step_ = steps[all_axes - 2];
    for (int axis = 0; axis < axes; ++axis) {
        own_shape_.add_axis(lengths[axis]);
        own_steps_[axis] = lengths[axis] == 1 ? 0 : steps[axis];
    }
}

void Operand::require_axes(int axes, const char* expected) const {
    if (own_shape_.axes() == axes) return;
    throw InputError(
        fmt::format("{} must be {}, not of shape {}", name_, expected, shape_text(array_)));
}

void Operand::walk_over(const Shape& shape) {
    batch_ = shape;
    walk_axes_ = 1;
    walk_[0] = {1, 0};
    for (int axis = shape.axes() - 1, own = own_shape_.axes() - 1; axis >= 0; --axis, --own) {
        const Axis next{shape[axis], own < 0 ? 0 : own_steps_[own]};
        Axis& last = walk_[walk_axes_ - 1];
        if (last.length == 1) {
            last = next;
        } else if (next.length == 1 ||
                   next.step == last.step * static_cast<std::ptrdiff_t>(last.length)) {
            last.length *= next.length;
        } else {
            walk_[walk_axes_++] = next;
        }
    }
}

Shape broadcast(std::initializer_list<Operand*> operands) {
    int axes = 0;
    for (const Operand* operand : operands) axes = std::max(axes, operand->shape().axes());
    Shape shape;
    for (int back = axes; back > 0; --back) {
        std::size_t length = 1;
        const Operand* longest = nullptr;
        for (const Operand* operand : operands) {
            const Shape& own = operand->shape();
            if (own.axes() < back || own[own.axes() - back] == 1) continue;
            if (longest != nullptr && own[own.axes() - back] != length) {
                throw InputError(fmt::format("{} of shape {} and {} of shape {} do not broadcast",
                                             longest->name_, shape_text(longest->array_),
                                             operand->name_, shape_text(operand->array_)));
            }
            longest = operand;
            length = own[own.axes() - back];
        }
        shape.add_axis(length);
    }
    for (Operand* operand : operands) operand->walk_over(shape);
    return shape;
}

const char* Operand::find(std::size_t index) const {
    const char* item = data_;
    for (int axis = 0; axis + 1 < walk_axes_; ++axis) {
        item += static_cast<std::ptrdiff_t>(index % walk_[axis].length) * walk_[axis].step;
        index /= walk_[axis].length;
    }
    return item + static_cast<std::ptrdiff_t>(index) * walk_[walk_axes_ - 1].step;
}

void Operand::refuse(std::size_t index, const std::string& fault) const {
    std::vector<std::size_t> place(own_shape_.axes());
    for (int axis = batch_.axes() - 1, own = own_shape_.axes() - 1; own >= 0; --axis, --own) {
        place[own] = index % batch_[axis] % own_shape_[own];
        index /= batch_[axis];
    }
    const std::string at = place.empty() ? "" : fmt::format("[{}]", fmt::join(place, ", "));
    throw InputError(fmt::format("{}{} {}", name_, at, fault));
}

Transform Operand::transform(std::size_t index) const {
    if (!array_.is_valid()) return {};
    const char* const item = find(index);
    const auto entry = [&](int row, int column) {
        const char* const place = item + row * row_step_ + column * column_step_;
        return is_double_ ? load<double>(place) : load<float>(place);
    };
    std::array<Vec3d, 4> columns;
    for (int column = 0; column < 4; ++column) {
        columns[column] = {entry(0, column), entry(1, column), entry(2, column)};
        if (!is_finite(columns[column])) refuse(index, "is not finite");
        // Inverting a matrix can leave rounding in its last row.
        constexpr double rounding = 1e-6;
        if (!(std::abs(entry(3, column) - (column == 3 ? 1 : 0)) <= rounding)) {
            refuse(index, "must end in the row 0, 0, 0, 1; is it transposed?");
        }
    }
    return {columns[0], columns[1], columns[2], columns[3]};
}

Transform Operand::pose(std::size_t index) const {
    const Transform matrix = transform(index);
    try {
        constexpr double three_digits = 5e-4;
        return nearest_rigid(matrix, three_digits);
    } catch (const InputError&) {
        refuse(index, "is not rigid: it scales, shears or mirrors");
    }
}

double to_length(nb::handle value, const char* name) {
    const Operand operand(value, name, Item::number);
    operand.require_axes(0, "one number");
    double length = 0;
    operand.read_numbers(0, 1, [&](std::size_t, double number) { length = number; });
    if (length < 0) throw InputError(fmt::format("{} must not be negative", name));
    return length;
}

bool to_flag(nb::handle value) {
    const int truth = PyObject_IsTrue(value.ptr());
    if (truth < 0) throw nb::python_error();
    return truth != 0;
}

nb::object new_array(const Shape& shape, Dtype dtype, bool is_vector, void*& data) {
    auto lengths = lengths_of(shape);
    lengths[shape.axes()] = 3;
    const int axes = shape.axes() + (is_vector ? 1 : 0);
    nb::object array = checked(PyArray_SimpleNew(axes, lengths.data(), type_number(dtype)));
    data = PyArray_DATA(as_array(array));
    return array;
}

nb::object array_or_scalar(nb::object array) {
    return checked(PyArray_Return(as_array(array.release())));
}

nb::object view_of(const void* data, const Shape& shape, Dtype dtype, nb::handle owner,
                   bool writable) {
    nb::object array = checked(PyArray_SimpleNewFromData(
        shape.axes(), lengths_of(shape).data(), type_number(dtype), const_cast<void*>(data)));
    if (!writable) PyArray_CLEARFLAGS(as_array(array), NPY_ARRAY_WRITEABLE);
    if (PyArray_SetBaseObject(as_array(array), owner.inc_ref().ptr()) < 0) throw nb::python_error();
    return array;
}

std::span<const std::byte> bytes_of(nb::handle array, Dtype dtype) {
    if (!PyArray_Check(array.ptr()) || !PyArray_ISCARRAY_RO(as_array(array)) ||
        !PyArray_EquivTypenums(PyArray_TYPE(as_array(array)), type_number(dtype))) {
        throw nb::type_error("expected a contiguous array of another type");
    }
    return {static_cast<const std::byte*>(PyArray_DATA(as_array(array))),
            static_cast<std::size_t>(PyArray_NBYTES(as_array(array)))};
}

}  // namespace pluck::python
