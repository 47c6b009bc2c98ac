"""Times Pyro's nmc_eig and vnmc_eig, for lindley-perf. The argument and the output are JSON.

Each estimator climbs a ladder of settings until its estimate lands near the truth. Only the last
rung is timed, as if a user had known the right settings. It runs in single precision, with
validation off, and in batches that fit the cache.
"""

import json
import math
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import pyro
import pyro.distributions as dist
import torch
from pyro.contrib.oed.eig import nmc_eig, vnmc_eig
from study import Study, keep_to_cores, read_study
from torch import Tensor

# Estimates the EIG from a batch of outer samples, with a given number of inner ones.
Batch = Callable[[int, int], Tensor]
PAIRS_PER_BATCH = 2**16
LEAST_BATCHES = 10  # for a standard error


class Ryan:
    """The parameters are on the prior's standard scale."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.times = torch.tensor(study.times)
        self.prior_mean = torch.tensor(study.prior_mean)
        self.prior_sd = torch.tensor(study.prior_sd)

    def __call__(self, times: Tensor) -> Tensor:
        study = self.study
        with pyro.plate_stack("samples", times.shape[:-1]):
            point = pyro.sample("point", dist.Normal(torch.zeros(3), 1.0).to_event(1))
            ka, ke, volume = (self.prior_mean + self.prior_sd * point).exp().split(1, -1)
            peak = study.dose * ka / (volume * (ka - ke))
            mean = peak * (torch.exp(-ke * times) - torch.exp(-ka * times))
            sd = (study.additive_variance + study.proportional_variance * mean**2).sqrt()
            return pyro.sample("data", dist.Normal(mean, sd).to_event(1))


class Guide:
    """A Gaussian whose mean is linear in the data. It starts from a least-squares fit."""

    def __init__(self, model: Ryan) -> None:
        simulated = pyro.poutine.trace(model).get_trace(model.times.expand(4096, -1)).nodes
        data, points = simulated["data"]["value"], simulated["point"]["value"]
        self.centre, self.spread = data.mean(0), data.std(0)
        self.weights = torch.linalg.lstsq(self.features(data), points).solution
        self.factor = torch.linalg.cholesky((points - self.features(data) @ self.weights).T.cov())

    def features(self, data: Tensor) -> Tensor:
        return (data - self.centre) / self.spread

    def __call__(self, observed: dict[str, Tensor], times: Tensor, *_labels: list[str]) -> None:
        weights = pyro.param("weights", self.weights)
        factor = pyro.param("factor", self.factor, constraint=dist.constraints.lower_cholesky)
        mean = self.features(observed["data"]) @ weights
        with pyro.plate_stack("samples", times.shape[:-1]):
            pyro.sample("point", dist.MultivariateNormal(mean, scale_tril=factor))


def nested(model: Ryan, _rung: int) -> Batch:
    return lambda outer, inner: nmc_eig(model, model.times, "data", "point", N=outer, M=inner)


def variational(model: Ryan, rung: int) -> Batch:
    pyro.clear_param_store()
    guide = Guide(model)
    optimiser = pyro.optim.Adam({"lr": 0.002})

    def run(steps: int, outer: int, inner: int) -> Tensor:
        labels = ("data", "point")
        final = (outer, inner)
        return vnmc_eig(
            model, model.times, *labels, (256, 1), steps, guide, optimiser, final_num_samples=final
        )

    run(10 * rung, 2, 1)
    return lambda outer, inner: run(0, outer, inner)


def climb(
    prepare: Callable[[Ryan, int], Batch], least_inner: int, request: dict[str, Any]
) -> dict[str, Any]:
    """Each rung doubles the inner samples. Out of time, it reports the longest that failed."""
    model = Ryan(read_study(request["study"]))
    prepare(model, 1)(2, 2)  # torch loads much on first use
    deadline = time.perf_counter() + request["seconds"]
    result: dict[str, Any] = {}
    rung = 0
    while not result.get("reached") and time.perf_counter() < deadline:
        inner = least_inner << rung
        outer = min(max(PAIRS_PER_BATCH // inner, 64), 1024)
        start = time.perf_counter()
        batch = prepare(model, rung)
        means: list[float] = []
        error = math.inf
        with torch.no_grad():
            while not means or (
                error > request["standard_error"] and time.perf_counter() < deadline
            ):
                means.append(float(batch(outer, inner)))
                if len(means) >= LEAST_BATCHES:
                    error = statistics.stdev(means) / math.sqrt(len(means))
        eig = statistics.fmean(means)
        seconds = time.perf_counter() - start
        reached = (
            error <= request["standard_error"] and abs(eig - request["truth"]) <= request["within"]
        )
        if reached or seconds > result.get("seconds", 0):
            result = {
                "reached": reached,
                "seconds": seconds,
                "eig": eig,
                "outer_samples": outer * len(means),
                "inner_samples": inner,
            }
        rung += 1
    return result


def main(request: dict[str, Any]) -> list[dict[str, Any]]:
    keep_to_cores(request["cores"])
    torch.set_num_threads(request["cores"])
    pyro.enable_validation(False)
    pyro.set_rng_seed(1)
    return [
        {"estimator": "nmc_eig", **climb(nested, 512, request)},
        {"estimator": "vnmc_eig", **climb(variational, 4, request)},
    ]


if __name__ == "__main__":
    print(json.dumps(main(json.loads(sys.argv[1]))))
