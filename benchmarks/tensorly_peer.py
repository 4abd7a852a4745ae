"""Times TensorLy's decomposition of an .npy, and prints milliseconds and the relative error.

The second argument is JSON: a list of Tucker ranks, or a number of CP components.
"""

import json
import sys
import time
from functools import partial

import numpy as np
import tensorly
from tensorly.decomposition import parafac, tucker
from tensorly.tenalg.svd import randomized_svd


def main(path: str, ranks: list[int] | int) -> None:
    tensor = np.load(path)
    start = time.perf_counter()
    if isinstance(ranks, int):
        # For a mode with fewer rows than components, the SVD start takes a full SVD and runs out of memory.
        init = "svd" if ranks <= min(tensor.shape) else "random"
        # parafac does not pass its seed on to the SVD.
        svd = partial(randomized_svd, random_state=0)
        result = parafac(tensor, rank=ranks, init=init, svd=svd, random_state=0)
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
