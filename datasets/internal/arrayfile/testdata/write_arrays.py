"""Writes random matrices with NumPy and SciPy into the current folder.

Beside each file NAME it writes NAME.want: a line for each row of the matrix as
NumPy or SciPy reads it back.
"""

import numpy as np
import scipy.io
import scipy.sparse as sp

rng = np.random.default_rng(1)
ROWS, COLUMNS = 9, 5


def matrix(dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "f":
        values = rng.normal(size=(ROWS, COLUMNS)) * 10.0 ** rng.integers(-7, 4, (ROWS, COLUMNS))
    elif dtype.kind == "b":
        values = np.ones((ROWS, COLUMNS))
    else:
        limits = np.iinfo(dtype)
        values = rng.integers(max(limits.min, -(2**53)), min(limits.max, 2**53), (ROWS, COLUMNS), endpoint=True)
    return np.where(rng.random((ROWS, COLUMNS)) < 0.5, values, 0).astype(dtype)


def want(name, read):
    dense = read.toarray() if sp.issparse(read) else read
    np.savetxt(name + ".want", dense.astype(float), fmt="%.17g")


for code in "b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8".split():
    for ends, mark in (("little", "<"), ("big", ">")):
        for order, version in (("C", (1, 0)), ("F", (2, 0)), ("F", (3, 0))):
            name = f"{code}-{ends}-{order}{version[0]}.npy"
            with open(name, "wb") as file:
                np.lib.format.write_array(file, np.asarray(matrix(mark + code), order=order), version)
            want(name, np.load(name))
    if code == "f2":
        continue
    for packed in (False, True):
        for layout in ("csr", "csc", "coo"):
            name = f"{code}-{layout}-{packed}.npz"
            sp.save_npz(name, sp.csr_matrix(matrix(code)).asformat(layout), compressed=packed)
            want(name, sp.load_npz(name))
        for form in (np.asarray, sp.csc_matrix):
            name = f"{code}-{form.__name__}-{packed}.mat"
            others = {"title": "text", "info": {"year": 2000}, "list": np.array([1, "a"], object), "z": np.array([[1j]])}
            scipy.io.savemat(name, {**others, "fea": form(matrix(code))}, do_compression=packed)
            want(name, scipy.io.loadmat(name)["fea"])

places = rng.integers(0, ROWS, 100), rng.integers(0, COLUMNS, 100)
sp.save_npz("repeats.npz", sp.coo_matrix((rng.integers(-2, 3, 100), places), (ROWS, COLUMNS)))
want("repeats.npz", sp.load_npz("repeats.npz"))

np.savez_compressed("dense.npz", features=matrix("f4"), extra=np.array({"a": 1}))
want("dense.npz", np.load("dense.npz")["features"])
