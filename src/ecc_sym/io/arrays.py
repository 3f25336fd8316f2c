"""NumPy's `.npy` and `.npz`, and SciPy's sparse `.npz`. Nothing is ever unpickled.

`numpy.load` would allocate whatever a header claims, so each array is held against its bytes
first. A sparse matrix is put together here, since SciPy is no dependency.
"""

from __future__ import annotations

import io
import math
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from tokenize import TokenError

import numpy as np

from ecc_sym.algebra import matrices
from ecc_sym.algebra.field import Field, field_on
from ecc_sym.algebra.intake import as_matrix
from ecc_sym.algebra.paulis import as_paulis
from ecc_sym.errors import InputError
from ecc_sym.io.conventions import GIVE_LIFTING, doubt_minus_one, exponent, lifted
from ecc_sym.io.declared import ELEMENTS, EXPONENTS, Declared, declared_in
from ecc_sym.io.declared.roles import STABILISER, role_of_name
from ecc_sym.io.request import Matrix, Request, settle_field
from ecc_sym.io.text import MAX_ENTRIES, Line, Place, require_shape
from ecc_sym.limits import Budget, require_memory

NPY, NPZ = b"\x93NUMPY", (b"PK\x03\x04", b"PK\x05\x06")

_HEADERS = {
    (1, 0): np.lib.format.read_array_header_1_0,
    (2, 0): np.lib.format.read_array_header_2_0,
}
_SPARSE_PARTS = {"format", "shape", "data"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError)


def read_npy(data: bytes, request: Request) -> list[Matrix]:
    return list(_dense(_array(data), Place(0, "the array"), Declared(), request))


def read_npz(data: bytes, request: Request) -> list[Matrix]:
    """A sparse matrix; or the arrays whose names give them a role, if any do, or else them all."""
    arrays = dict(_members(data, request.budget))
    said = {name: array.item() for name, array in arrays.items() if not array.ndim}
    remarks = [
        Place(0, text) for name, text in said.items() if name == "remark" and type(text) is str
    ]
    remarks += [Place(0, f"{name} = {said[name]}") for name in "nkq" if type(said.get(name)) is int]
    declared = declared_in(remarks)
    if arrays.keys() >= _SPARSE_PARTS:
        return [_sparse(arrays, declared, request)]
    if {"data", "indices", "indptr"} <= arrays.keys():
        raise InputError("these are parts of a sparse matrix; save it with scipy.sparse.save_npz")
    tables = {name: array for name, array in arrays.items() if array.ndim}
    roles = {name: role_of_name(name, Place(0, name)) for name in tables}
    names = [name for name, role in roles.items() if role and role.name == request.role]
    names = names or [name for name in tables if roles[name]]
    names = names or [name for name in tables if tables[name].ndim > 1] or list(tables)
    if not names:
        raise InputError("this archive holds no matrix")
    found: list[Matrix] = []
    for name in names:
        role = roles[name]
        if role is not None and role.name != STABILISER and role.side is None:
            role = role._replace(firm=True)
        own = replace(declared, role=role or declared.role)
        found += _dense(tables[name], Place(0, f"the array {name!r}"), own, request)
    return found


def _members(data: bytes, budget: Budget) -> Iterator[tuple[str, np.ndarray]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if not all(member.filename.endswith(".npy") for member in members):
                raise zipfile.BadZipFile("it holds other files")
            size = sum(member.file_size for member in members)
            if size > MAX_ENTRIES:
                raise InputError(f"its arrays take {size:,} bytes, past the limit for a file")
            require_memory(3 * size, "unpacking the arrays")
            for member in members:
                budget.check()
                with archive.open(member) as stream:
                    yield member.filename[:-4], _array(stream.read(member.file_size))
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"this is a zip archive, but no whole .npz file ({error}); unpack it, or if it is a "
            "spreadsheet workbook, save the sheet as CSV"
        ) from None


def _array(data: bytes) -> np.ndarray:
    """The array in the bytes of a `.npy` file, as a view of them."""
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):  # of a header written by Python 2
            shape, fortran, dtype = _HEADERS[np.lib.format.read_magic(stream)](stream)
    except (ValueError, TypeError, LookupError, SyntaxError, TokenError, RecursionError):
        raise InputError("this is no NumPy array, or its header is damaged") from None
    if dtype.hasobject:
        raise InputError(
            "this array holds pickled objects, which are never opened as they can run code; save "
            "a sparse matrix with scipy.sparse.save_npz, and other matrices one to an array"
        )
    if dtype.kind not in "biufcUS" or not dtype.itemsize:
        raise InputError(f"an array of {dtype} is no matrix; save whole numbers")
    size, left = math.prod(shape) * dtype.itemsize, len(data) - stream.tell()
    if size != left or len(shape) > 3 or not all(0 <= side <= MAX_ENTRIES for side in shape):
        if size < left and data[stream.tell() + size :].startswith(NPY):
            raise InputError("several arrays were saved one after another; use numpy.savez")
        raise InputError(
            f"an array of shape {shape} is announced, with {left:,} bytes, which is no whole "
            "matrix or stack of matrices; is the file cut short?"
        )
    flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    if dtype.kind == "U" and (flat.view(dtype.byteorder + "u4") > 0x10FFFF).any():
        raise InputError("the text in this array is damaged")
    flat = flat.view(np.uint8) != 0 if dtype.kind == "b" else flat
    return flat.reshape(shape, order="F" if fortran else "C")


def _dense(
    array: np.ndarray, place: Line, declared: Declared, request: Request
) -> Iterator[Matrix]:
    """The matrix in an array, or those in a stack."""
    if not array.ndim or (array.ndim != 2 and not array.size):
        raise place.error(f"an array of shape {array.shape} is no matrix")
    if array.dtype.kind in "US":
        yield from _of_text(array, place, declared, request)
        return
    for table in array if array.ndim == 3 else [np.atleast_2d(array)]:
        request.budget.check()
        require_shape(len(table), table.shape[1], place)
        numbers = _whole(table, place)
        if request.lifting is not None:
            if numbers.size and numbers.min() < -1:
                raise place.error(f"{numbers.min()} is no shift; a zero block is -1")
            shifts = np.where(numbers < 0, -1, numbers.astype(np.int64) % request.lifting)
            yield lifted(shifts, request.lifting, declared, request)
        else:
            default = field_on(2) if array.dtype.kind == "b" else None
            field = settle_field(request, declared, default)
            yield Matrix(_elements(numbers, field, place, request), field, declared)


def _of_text(
    array: np.ndarray, place: Line, declared: Declared, request: Request
) -> Iterator[Matrix]:
    """Numbers or Paulis, with a string for each row or each entry; or a stack of Pauli strings."""
    request.refuse_conventions("an array of text")
    if array.ndim > 2:
        raise place.error(f"text of shape {array.shape} is no matrix; save one to an array")
    array = np.char.decode(array, "latin-1") if array.dtype.kind == "S" else array
    rows = array.tolist() if array.ndim == 1 else list(map(" ".join, array.tolist()))
    if not any(character.isalpha() or character == "_" for character in set("".join(rows))):
        field = settle_field(request, declared)
        try:
            yield Matrix(as_matrix(rows, field)[0], field, declared)
        except InputError as error:
            raise place.error(str(error)) from None
        return
    is_stack = array.ndim == 2 and np.char.str_len(array).max() > 1
    for texts in array.tolist() if is_stack else [rows]:
        yield Matrix(as_paulis(texts)[0], field_on(2), replace(declared, role=None), STABILISER)


def _whole(array: np.ndarray, place: Line) -> np.ndarray:
    """The array in an integer type, if that changes no entry."""
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind == "b":
        return array.view(np.uint8)
    if array.dtype.kind not in "fc":
        raise place.error("text stands where numbers should")
    require_memory(20 * array.size, "the entries as whole numbers")
    with np.errstate(invalid="ignore"):
        whole = array.real.astype(np.int64)
        wrong = (whole != array) | ~(abs(array) < 2.0 ** min(np.finfo(array.dtype).nmant, 62))
    if wrong.any():
        raise place.error(f"the entry {array[wrong][0]} is not exactly a whole number")
    return whole


def _elements(numbers: np.ndarray, field: Field, place: Line, request: Request) -> np.ndarray:
    if not numbers.size:
        return matrices.zeros(field, *numbers.shape)
    least, most = int(numbers.min()), int(numbers.max())
    is_plain = least >= 0 and request.entries != EXPONENTS
    require_memory(numbers.size * (3 if is_plain else 40), "the matrix")
    try:
        if request.entries == EXPONENTS:
            used, places = np.unique(numbers, return_inverse=True)
            return field.array([exponent(number, field) for number in used.tolist()])[places]
        if least == -1 and most >= field.order:
            raise InputError(f"is {most}, and this looks like a table of shifts; {GIVE_LIFTING}")
    except InputError as error:
        raise place.error(f"an entry {error}") from None
    try:
        elements = as_matrix(numbers, field)[0]
    except InputError as error:
        raise place.error(str(error)) from None
    doubt_minus_one(least, most, field, request)
    return elements


def _sparse(arrays: dict[str, np.ndarray], declared: Declared, request: Request) -> Matrix:
    """Like the other sparse formats, it is binary unless a field is given."""
    request.refuse_conventions("a sparse matrix", exponents=False)
    place = Place(0, "the sparse matrix")
    try:
        height, width = (int(side) for side in _indices(arrays["shape"]))
        require_shape(height, width, place)
        require_memory(100 * arrays["data"].size, "the entries of the sparse matrix")
        i, j, values = _triples(arrays, height, width)
        if not i.shape == j.shape == values.shape or values.ndim != 1:
            raise ValueError("its parts differ in length")
        if ((i < 0) | (i >= height) | (j < 0) | (j >= width)).any():
            raise ValueError(f"an entry lies outside {height} by {width}")
    except InputError:
        raise
    except (ValueError, LookupError, TypeError) as error:
        raise place.error(f"it is damaged ({error}); save it again with save_npz") from None
    numbers = _whole(values, place)
    if numbers.size and max(-int(numbers.min()), int(numbers.max())) >> 31:
        numbers = numbers.astype(object)
    spots, places = np.unique(i * width + j, return_inverse=True)
    sums = np.zeros(len(spots), object if numbers.dtype == object else np.int64)
    np.add.at(sums, places, numbers.astype(sums.dtype))  # as SciPy adds entries in one place
    sums = np.minimum(sums, 1) if values.dtype.kind == "b" else sums
    field = settle_field(request, declared, field_on(2))
    if request.entries != EXPONENTS:
        unnamed = request.field is None and not declared.claims
        if (is_bad := (abs(sums) >= field.order) | (unnamed & (sums < 0))).any():
            bad = is_bad.argmax()
            row, column = divmod(int(spots[bad]), width)
            raise place.error(
                f"row {row + 1}, column {column + 1} is {sums[bad]}, but the elements of {field} "
                f"are 0 to {field.order - 1}; give the field with -q (field= in Python), or reduce "
                "the entries before saving"
            )
        request = replace(request, entries=ELEMENTS)
    rows = matrices.zeros(field, height, width)
    rows.ravel()[spots] = _elements(sums[None], field, place, request)[0]
    return Matrix(rows, field, declared)


def _indices(array: np.ndarray) -> np.ndarray:
    if array.dtype.kind not in "iu":
        raise ValueError("its indices are not whole numbers")
    require_memory(16 * array.size, "the indices of the sparse matrix")
    return array.astype(np.int64)


def _triples(
    arrays: dict[str, np.ndarray], height: int, width: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows, the columns and the values of the entries that are stored."""
    layout, data = arrays["format"].item(), arrays["data"]
    layout = layout.decode("latin-1") if isinstance(layout, bytes) else layout
    if layout == "coo":
        i, j = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
        return _indices(i), _indices(j), data
    if layout == "dia":
        diagonals, j = np.nonzero(data[:, :width])
        i = j - _indices(arrays["offsets"])[diagonals]
        inside = (i >= 0) & (i < height)
        return i[inside], j[inside], data[diagonals, j][inside]
    if layout not in ("csr", "csc", "bsr"):
        raise ValueError(f"there is no layout {layout!r:.20}")
    starts, minor = _indices(arrays["indptr"]), _indices(arrays["indices"])
    tall, wide = data.shape[1:] if layout == "bsr" else (1, 1)
    counts = np.diff(starts)
    fits = len(counts) * tall == (width if layout == "csc" else height)
    if not fits or starts[0] or starts.min() < 0 or (counts < 0).any() or starts[-1] > len(minor):
        raise ValueError("its index pointer does not fit")
    major = np.repeat(np.arange(len(counts)), counts)
    minor, data = minor[: len(major)], data[: len(major)]
    if layout != "bsr":
        return (major, minor, data) if layout == "csr" else (minor, major, data)
    block, i, j = np.nonzero(data)
    return major[block] * tall + i, minor.clip(-1, width)[block] * wide + j, data[block, i, j]


def write_npy(matrix: np.ndarray) -> bytes:
    stream = io.BytesIO()
    np.save(stream, _plain(matrix), allow_pickle=False)
    return stream.getvalue()


def write_npz(**arrays: np.ndarray) -> bytes:
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)  # type: ignore[arg-type]
    return stream.getvalue()


def write_sparse(matrix: np.ndarray, remark: str) -> bytes:
    """As SciPy saves compressed rows. It passes over the remark, which gives the field and role."""
    i, j = np.nonzero(matrix)
    return write_npz(
        format=np.array(b"csr"),
        shape=np.array(matrix.shape),
        data=_plain(matrix[i, j]),
        indices=j.astype(np.int32),
        indptr=np.searchsorted(i, np.arange(len(matrix) + 1)).astype(np.int64),
        remark=np.array(remark),
    )


def _plain(array: np.ndarray) -> np.ndarray:
    if array.dtype != object:
        return array
    if array.size and array.max() >> 63:
        raise InputError("these elements are too large for NumPy's integers; use json")
    return array.astype(np.int64)
