"""Times the JAX estimator, for lindley-perf. The argument and the output are JSON.

Compilation is left out, the levels are drawn beforehand so that shapes are fixed, and the time is
the best of two chunk sizes and of two ways to use the cores.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax_estimator import Estimator
from study import keep_to_cores, read_study

BASE_CHUNKS = (1024, 4096)
DEEPEST = 40  # beyond any level that a run will draw


def shape_of(level: int) -> tuple[int, int]:
    """Outer samples in a chunk, and inner ones in a round. Deep levels have few outer samples."""
    return (512, 1) if level < 5 else (16, 16) if level < 10 else (1, 256)


class Gradient:
    def __init__(self, request: dict[str, Any]) -> None:
        study = read_study(request["study"])
        self.estimator = Estimator(study)
        self.times = jnp.array(study.times)[:, None]
        tail = 2.0 ** (-request["level_decay"] * np.arange(DEEPEST))
        base = request["base_share"]
        self.shares = np.concatenate([[base], (1 - base) * tail / tail.sum()])

    def kernel(self, level: int, base_chunk: int) -> tuple[Callable[..., jax.Array], int]:
        if level == 0:
            return partial(self.estimator.base, chunk=base_chunk), base_chunk
        chunk, width = shape_of(level)
        rounds = 2 ** (level - 1) // width
        return partial(self.estimator.correction, rounds=rounds, chunk=chunk, width=width), chunk

    def run(self, samples: int, base_chunk: int, threads: int) -> dict[str, Any]:
        counts = np.random.default_rng(1).multinomial(samples, self.shares)
        tasks = []
        for level, count in reversed(list(enumerate(counts.tolist()))):
            kernel, chunk = self.kernel(level, base_chunk)
            tasks += [(level, kernel, min(chunk, left)) for left in range(count, 0, -chunk)]
        keys = list(jax.random.split(jax.random.key(1), len(tasks)))

        def run_task(index: int) -> np.ndarray:
            _, kernel, count = tasks[index]
            return np.asarray(kernel(self.times, keys[index], count))

        start = time.perf_counter()
        with ThreadPoolExecutor(threads) as pool:
            results = list(pool.map(run_task, range(len(tasks))))
        seconds = time.perf_counter() - start

        totals = np.zeros((2, len(counts), len(self.times)))
        for (level, _, _), result in zip(tasks, results, strict=True):
            totals[:, level] += result
        sums, squares = totals
        mean = (sums / self.shares[:, None]).sum(0) / samples
        variance = (squares / self.shares[:, None] ** 2).sum(0) / samples - mean**2
        return {
            "ns_per_outer": 1e9 * seconds / samples,
            "gradient": mean.tolist(),
            "gradient_se": np.sqrt(variance / samples).tolist(),
            "mean_squares": (squares[:2].sum(1) / counts[:2]).tolist(),
        }


def main(request: dict[str, Any]) -> dict[str, Any]:
    keep_to_cores(request["cores"])
    # As in Lindley's build. XLA reads it at the first computation.
    os.environ.setdefault("XLA_FLAGS", "--xla_cpu_prefer_vector_width=512")
    gradient = Gradient(request)
    # One caller leaves the cores to XLA's own threads; several run whole chunks side by side.
    ways = list(product(BASE_CHUNKS, {1, request["cores"]}))
    # The run is the same each time, so only the first one of each shape compiles.
    runs = [
        gradient.run(request["samples"], *way) for _ in range(request["rounds"]) for way in ways
    ]
    return min(runs, key=lambda run: float(run["ns_per_outer"]))


if __name__ == "__main__":
    print(json.dumps(main(json.loads(sys.argv[1]))))
