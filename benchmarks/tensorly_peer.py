"""Times TensorLy's decomposition of an .npy, and prints milliseconds and the relative error.

The second argument is JSON: a list of Tucker ranks, or a number of CP components.
"""

import json
import sys
import time

import numpy as np
import tensorly
from tensorly.decomposition import parafac, tucker


def main(path: str, ranks: list[int] | int) -> None:
    tensor = np.load(path)
    start = time.perf_counter()
    if isinstance(ranks, int):
        # For a mode with fewer rows than components, the SVD start takes a full SVD and runs out of memory.
        init = "svd" if ranks <= min(tensor.shape) else "random"
        result = parafac(tensor, rank=ranks, init=init, svd="randomized_svd", random_state=0)
        expand = tensorly.cp_to_tensor
    else:
        capped = [min(rank, size) for rank, size in zip(ranks, tensor.shape, strict=True)]
        result = tucker(tensor, rank=capped, svd="randomized_svd", tol=1e-4, random_state=0)
        expand = tensorly.tucker_to_tensor
    millis = 1e3 * (time.perf_counter() - start)
    exact = tensor.astype(np.float64)
    print(millis, np.linalg.norm(exact - expand(result)) / np.linalg.norm(exact))


if __name__ == "__main__":
    main(sys.argv[1], json.loads(sys.argv[2]))
