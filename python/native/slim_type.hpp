#pragma once

#include <pybind11/pybind11.h>

#include <new>
#include <utility>

namespace bddstream::python {

/// A Python type whose objects hold a Value and nothing else. A py::class_ would add a second
/// allocation and an entry in a hash table, which triple the size and the cost of making one.
template <class Value>
class SlimType {
 public:
  /// `name` includes the module's, and must last for ever.
  SlimType(pybind11::module_& module, const char* name) {
    PyType_Slot slots[] = {{Py_tp_dealloc, reinterpret_cast<void*>(destroy)}, {0, nullptr}};
    PyType_Spec spec{name, sizeof(Object), 0,
                     Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    type_ = PyType_FromSpec(&spec);
    if (type_ == nullptr) throw pybind11::error_already_set();
    const pybind11::handle type(type_);
    module.attr(type.attr("__name__")) = type;
  }

  template <class Method>
  SlimType& def(const char* name, Method method) {
    const pybind11::handle type(type_);
    type.attr(name) =
        pybind11::cpp_function(std::move(method), pybind11::name(name), pybind11::is_method(type));
    return *this;
  }

  /// The base of pybind11's type_caster<Value>.
  class Caster {
   public:
    template <class T>
    using cast_op_type = pybind11::detail::cast_op_type<T>;  // NOLINT(readability-identifier-*)

    bool load(pybind11::handle source, bool /*converts*/) {
      if (pybind11::type::handle_of(source).ptr() != type_) return false;
      value_ = &reinterpret_cast<Object*>(source.ptr())->value;
      return true;
    }

    static pybind11::handle cast(Value&& value, pybind11::return_value_policy /*policy*/,
                                 pybind11::handle /*parent*/) {
      PyObject* const object = PyType_GenericAlloc(reinterpret_cast<PyTypeObject*>(type_), 0);
      if (object == nullptr) throw pybind11::error_already_set();
      new (&reinterpret_cast<Object*>(object)->value) Value(std::move(value));
      return object;
    }

    explicit operator Value*() const { return value_; }
    explicit operator Value&() const { return *value_; }

   private:
    Value* value_ = nullptr;
  };

 private:
  struct Object {
    PyObject head;
    Value value;
  };

  static void destroy(PyObject* object) {
    reinterpret_cast<Object*>(object)->value.~Value();
    PyObject_Free(object);
    Py_DECREF(type_);
  }

  static inline PyObject* type_ = nullptr;
};

}  // namespace bddstream::python
