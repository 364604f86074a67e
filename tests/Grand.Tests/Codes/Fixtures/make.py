"""Writes the tests' sample code as NumPy and SciPy do. Run it in this folder; Sample.cs holds the same H."""
import numpy as np
from scipy import io, sparse

P = np.array([[int(bit) for bit in row] for row in "1101001 1011010 0111100 1110111 0101111".split()])
H = np.hstack([P, np.eye(5, dtype=int)])
G = np.hstack([np.eye(7, dtype=int), P.T])

np.save("bool.npy", H.astype(bool))
np.save("big-endian-int16.npy", H.astype(">i2"))
np.save("half.npy", H.astype("<f2"))
np.save("fortran-double.npy", np.asfortranarray(H * 1.0))
io.mmwrite("array.mtx", H)
io.mmwrite("coordinate.mtx", sparse.coo_matrix(H * 1.0))
io.mmwrite("pattern.mtx", sparse.coo_matrix(H), field="pattern")
io.savemat("v4.mat", {"n": 12, "name": "sample", "pcm": H * 1.0}, format="4")
io.savemat("v4-sparse.mat", {"H": sparse.csc_matrix(H * 1.0)}, format="4")
io.savemat("v6-logical.mat", {"notes": {"k": 7}, "H": H.astype(bool), "G": G.astype(bool)})
io.savemat("v6-sparse.mat", {"checks": sparse.csc_matrix(H * 1.0)})
io.savemat("v7-generator.mat", {"G": G * 1.0}, do_compression=True)
io.savemat("v7-sparse-logical.mat", {"H": sparse.csc_matrix(H.astype(bool))}, do_compression=True)
io.savemat("unnamed.mat", {"first": H, "second": G})
