"""The Ryan study, read from the same file as Lindley reads, and the cores that a peer may use."""

import math
import os
import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Study:
    """One oral dose. The parameters are the logarithms of ka, ke and V, with normal priors."""

    prior_mean: list[float]
    prior_sd: list[float]
    dose: float
    additive_variance: float
    proportional_variance: float
    times: list[float]


def read_study(path: str) -> Study:
    document = tomllib.loads(Path(path).read_text(encoding="utf-8"))
    priors = [document["parameters"][name] for name in ("ka", "ke", "V")]
    return Study(
        prior_mean=[math.log(prior["median"]) for prior in priors],
        prior_sd=[math.sqrt(prior["omega2"]) for prior in priors],
        dose=document["dose"][0]["amt"],
        additive_variance=document["error"]["additive_variance"],
        proportional_variance=document["error"]["proportional_variance"],
        times=[float(time) for time in document["design"]["times"]],
    )


def keep_to_cores(count: int) -> None:
    """Call it before a library starts its threads, which take their number from it."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:count])
