"""Times Pyro's nmc_eig and vnmc_eig, for lindley-perf. The argument and the output are JSON.

Each estimator climbs a ladder of settings until its estimate lands near the truth. Only the last
rung is timed, as if a user had known the right settings. It runs in single precision, with
validation off, and on one thread, since its batches are too small to share.
"""

import json
import math
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import pyro
import pyro.distributions as dist
import torch
from pyro.contrib.oed.eig import nmc_eig, vnmc_eig
from study import Study, read_study
from torch import Tensor

# Estimates the EIG from a batch of outer samples, with a given number of inner ones.
Batch = Callable[[int, int], Tensor]
PAIRS_PER_BATCH = 2**16
LEAST_BATCHES = 10  # for a standard error


class Attempt(NamedTuple):
    means: list[float]  # of each batch
    reached: bool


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


def with_logs(data: Tensor) -> Tensor:
    return torch.cat([data, data.clamp(min=0.1).log()], -1)


class Guide:
    """A Gaussian whose mean is linear in the data and their logarithms, from least squares."""

    def __init__(self, model: Ryan) -> None:
        simulated = pyro.poutine.trace(model).get_trace(model.times.expand(4096, -1)).nodes
        data, points = simulated["data"]["value"], simulated["point"]["value"]
        self.centre, self.spread = with_logs(data).mean(0), with_logs(data).std(0)
        self.weights = torch.linalg.lstsq(self.features(data), points).solution
        self.factor = torch.linalg.cholesky((points - self.features(data) @ self.weights).T.cov())

    def features(self, data: Tensor) -> Tensor:
        return (with_logs(data) - self.centre) / self.spread

    def __call__(self, observed: dict[str, Tensor], times: Tensor, *_labels: list[str]) -> None:
        mean = self.features(observed["data"]) @ self.weights
        with pyro.plate_stack("samples", times.shape[:-1]):
            pyro.sample("point", dist.MultivariateNormal(mean, scale_tril=self.factor))


def nested(model: Ryan) -> Batch:
    return lambda outer, inner: nmc_eig(model, model.times, "data", "point", N=outer, M=inner)


def variational(model: Ryan) -> Batch:
    """The guide is fitted in closed form, which spares Pyro the steps of its optimiser."""
    guide = Guide(model)
    return lambda outer, inner: vnmc_eig(
        model, model.times, "data", "point", (outer, inner), num_steps=0, guide=guide, optim=None
    )


def sample(batch: Callable[[], Tensor], request: dict[str, Any], deadline: float) -> Attempt:
    """Until the standard error is small enough, the bias is plainly too large, or time is up."""
    means = [float(batch())]
    while time.perf_counter() < deadline:
        means.append(float(batch()))
        if len(means) < LEAST_BATCHES:
            continue
        excess = abs(statistics.fmean(means) - request["truth"]) - request["within"]
        error = statistics.stdev(means) / math.sqrt(len(means))
        if error <= request["standard_error"] or excess > 3 * error:
            return Attempt(means, reached=excess <= 0)
    return Attempt(means, reached=False)


def climb(
    prepare: Callable[[Ryan], Batch], least_inner: int, request: dict[str, Any]
) -> dict[str, Any]:
    """Each rung doubles the inner samples. Out of time, it reports the longest that failed."""
    model = Ryan(read_study(request["study"]))
    prepare(model)(2, 2)  # torch loads much on first use
    deadline = time.perf_counter() + request["seconds"]
    rungs: list[dict[str, Any]] = []
    while not rungs or time.perf_counter() < deadline:
        inner = least_inner << len(rungs)
        outer = min(max(PAIRS_PER_BATCH // inner, 16), 2048)
        start = time.perf_counter()
        batch = partial(prepare(model), outer, inner)
        with torch.no_grad():
            means, reached = sample(batch, request, deadline)
        rungs.append(
            {
                "reached": reached,
                "seconds": time.perf_counter() - start,
                "eig": statistics.fmean(means),
                "outer_samples": outer * len(means),
                "inner_samples": inner,
            }
        )
        if reached:
            return rungs[-1]
    return max(rungs, key=lambda rung: float(rung["seconds"]))


def main(request: dict[str, Any]) -> list[dict[str, Any]]:
    torch.set_num_threads(1)
    pyro.enable_validation(False)
    pyro.set_rng_seed(1)
    return [
        {"estimator": "nmc_eig", **climb(nested, 2048, request)},
        {"estimator": "vnmc_eig", **climb(variational, 8, request)},
    ]


if __name__ == "__main__":
    print(json.dumps(main(json.loads(sys.argv[1]))))
