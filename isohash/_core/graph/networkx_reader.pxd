from cpython.ref cimport PyObject

cdef extern from "Python.h":
    """
    /* The value of an int of modest size, or -1 for any other object. It runs no Python code. */
    static inline Py_ssize_t isohash_small_int(PyObject *o) {
        if (!PyLong_CheckExact(o)) return -1;
    #if PY_VERSION_HEX >= 0x030C0000
        return PyUnstable_Long_IsCompact((PyLongObject *)o)
            ? PyUnstable_Long_CompactValue((PyLongObject *)o) : -1;
    #else
        return Py_SIZE(o) == 1 ? (Py_ssize_t)((PyLongObject *)o)->ob_digit[0] : Py_SIZE(o) ? -1 : 0;
    #endif
    }
    """
    Py_ssize_t small_int "isohash_small_int" (PyObject* o) noexcept
    bint next_item "PyDict_Next" (dict items, Py_ssize_t* at, PyObject** key, PyObject** value) noexcept
