"""The multilevel gradient of Goda et al. (2022) in JAX, as in Lindley's Method::goda2022().

Outer samples lie along the last axis of every array, so that XLA's vector loops run over them; vmap
would put them first, which takes twice as long. It serves for the inner samples. The small
matrices are lists of arrays, since jnp.linalg would call LAPACK once for each sample. Points are on
the prior's standard scale.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from study import Study

jax.config.update("jax_enable_x64", True)
jax.config.update("jax_threefry_partitionable", False)  # half the hashes for each number

SIZE = 3
STANDARD_LIMIT = 8.0
Vector = list[Array]
Triangle = list[list[Array]]


class Outer(NamedTuple):
    """Simulated data, and the Gaussian proposal that is fitted to them."""

    data: Array
    velocity: Array  # d data / d time
    slope: Array  # the total derivative of the log-likelihood at the truth
    mode: Vector
    factor: Triangle  # of the precision


class Sums(NamedTuple):
    """Importance-weighted sums, relative to the largest weight."""

    log_scale: Array
    weight: Array
    slope: Array


def cholesky(matrix: Triangle) -> Triangle:
    factor: Triangle = []
    for i, row in enumerate(matrix):
        factor.append([])
        for j, entry in enumerate(row):
            rest = entry - sum(factor[i][k] * factor[j][k] for k in range(j))
            factor[i].append(jnp.sqrt(rest) if i == j else rest / factor[j][j])
    return factor


def solve_lower(factor: Triangle, right: Vector) -> Vector:
    x: Vector = []
    for i in range(SIZE):
        x.append((right[i] - sum(factor[i][k] * x[k] for k in range(i))) / factor[i][i])
    return x


def solve_upper(factor: Triangle, right: Vector) -> Vector:
    x = list(right)
    for i in reversed(range(SIZE)):
        x[i] = (x[i] - sum(factor[k][i] * x[k] for k in range(i + 1, SIZE))) / factor[i][i]
    return x


def partial_of(function: Callable[[Vector], Array], i: int) -> Callable[[Vector], Array]:
    """One direction at a time, so that JAX drops the terms that are zero."""

    def derivative(point: Vector) -> Array:
        def along(x: Array) -> Array:
            return function([*point[:i], x, *point[i + 1 :]])

        return jax.jvp(along, (point[i],), (jnp.ones_like(point[i]),))[1]

    return derivative


def merged(a: Sums, b: Sums) -> Sums:
    top = jnp.maximum(a.log_scale, b.log_scale)
    of_a, of_b = jnp.exp(a.log_scale - top), jnp.exp(b.log_scale - top)
    return Sums(top, of_a * a.weight + of_b * b.weight, of_a * a.slope + of_b * b.slope)


def normals(key: Array, shape: tuple[int, ...]) -> Array:
    """From 32 bits each, as Lindley's are. Single precision makes them much cheaper."""
    return jax.random.normal(key, shape, jnp.float32).astype(jnp.float64)


class Estimator:
    """Its kernels give the sum and the sum of squares of the first `count` samples of a chunk."""

    def __init__(self, study: Study) -> None:
        self.study = study

    def curve(self, point: Vector, times: Array) -> Array:
        study = self.study
        ka, ke, volume = (
            jnp.exp(mean + sd * z)
            for mean, sd, z in zip(study.prior_mean, study.prior_sd, point, strict=True)
        )
        return (
            study.dose * ka / (volume * (ka - ke)) * (jnp.exp(-ke * times) - jnp.exp(-ka * times))
        )

    def variance(self, mean: Array) -> Array:
        return self.study.additive_variance + self.study.proportional_variance * mean**2

    def likelihood(self, point: Vector, times: Array, data: Array, velocity: Array) -> Vector:
        """Its logarithm, and the total derivative. One tangent serves all observations."""

        def terms(times: Array, data: Array) -> Array:
            mean = self.curve(point, times)
            variance = self.variance(mean)
            return -0.5 * ((data - mean) ** 2 / variance + jnp.log(variance))

        value, slope = jax.jvp(terms, (times, data), (jnp.ones_like(times), velocity))
        return [value.sum(0), slope]

    def fit(self, truth: Vector, times: Array, data: Array) -> tuple[Vector, Triangle]:
        """A Newton step from the truth, and the Gauss-Newton precision where it lands."""
        curve = partial(self.curve, times=times)
        partials = [partial_of(curve, i) for i in range(SIZE)]
        precision = 1 / self.variance(curve(truth))
        residual = precision * (data - curve(truth))

        def factor_at(point: Vector, newton: bool) -> Triangle:
            def entry(i: int, j: int) -> Array:
                terms = precision * partials[i](point) * partials[j](point)
                if newton:
                    terms -= residual * partial_of(partials[i], j)(point)
                return terms.sum(0) + (i == j)

            return cholesky([[entry(i, j) for j in range(i + 1)] for i in range(SIZE)])

        factor = factor_at(truth, newton=True)
        score = [(residual * slope(truth)).sum(0) for slope in partials]
        step = solve_upper(factor, solve_lower(factor, score))
        landing = [z + dz for z, dz in zip(truth, step, strict=True)]
        # A matrix that is not positive definite gives NaN, which fails this too.
        safe = (jnp.abs(jnp.stack(landing)) < STANDARD_LIMIT).all(0)
        mode = [jnp.where(safe, new, old) for new, old in zip(landing, truth, strict=True)]
        return mode, factor_at(mode, newton=False)

    def outer(self, times: Array, truth: Array, noise: Array) -> Outer:
        def simulate(times: Array) -> Array:
            scale = 1 + np.sqrt(self.study.proportional_variance) * noise[0]
            shift = np.sqrt(self.study.additive_variance) * noise[1]
            return self.curve(list(truth), times) * scale + shift

        data, velocity = jax.jvp(simulate, (times,), (jnp.ones_like(times),))
        _, slope = self.likelihood(list(truth), times, data, velocity)
        return Outer(data, velocity, slope, *self.fit(list(truth), times, data))

    def inner(self, times: Array, outer: Outer, white: Array) -> Sums:
        offset = solve_upper(outer.factor, list(white))
        point = [centre + x for centre, x in zip(outer.mode, offset, strict=True)]
        log_likelihood, slope = self.likelihood(point, times, outer.data, outer.velocity)
        log_weight = log_likelihood + 0.5 * ((white**2).sum(0) - sum(z**2 for z in point))
        return Sums(log_weight, jnp.ones_like(log_weight), slope)

    def draw_outer(self, times: Array, key: Array, chunk: int) -> Outer:
        numbers = normals(key, (SIZE + 2 * len(times), chunk))
        noise = numbers[SIZE:].reshape(2, len(times), chunk)
        return self.outer(times, numbers[:SIZE], noise)

    @partial(jax.jit, static_argnames=("self", "chunk"))
    def base(self, times: Array, key: Array, count: int, chunk: int) -> Array:
        """Level 0. With one inner sample the weight cancels, and XLA does not compute it."""
        outer_key, inner_key = jax.random.split(key)
        outer = self.draw_outer(times, outer_key, chunk)
        white = normals(inner_key, (SIZE, chunk))
        sums = self.inner(times, outer, white)
        return totals(outer.slope - sums.slope, count)

    @partial(jax.jit, static_argnames=("self", "chunk", "width"))
    def correction(
        self, times: Array, key: Array, count: int, rounds: int, chunk: int, width: int
    ) -> Array:
        """A level with `rounds * width` inner samples in each half. One shape serves several."""
        outer_key, inner_key = jax.random.split(key)
        outer = self.draw_outer(times, outer_key, chunk)
        over_halves = jax.vmap(jax.vmap(partial(self.inner, times, outer)))

        def add_round(index: Array, sums: Sums) -> Sums:
            white = normals(jax.random.fold_in(inner_key, index), (2, width, SIZE, chunk))
            log_weight, _, slope = over_halves(white)
            top = log_weight.max(1, keepdims=True)
            weight = jnp.exp(log_weight - top)[:, :, None]
            return merged(sums, Sums(top, weight.sum(1), (weight * slope).sum(1)))

        zeros = jnp.zeros((2, 1, chunk))
        empty = Sums(zeros - jnp.inf, zeros, jnp.zeros((2, len(times), chunk)))
        halves = jax.lax.fori_loop(0, rounds, add_round, empty)
        whole = merged(*(Sums(*(part[half] for part in halves)) for half in range(2)))
        return totals((halves.slope / halves.weight).mean(0) - whole.slope / whole.weight, count)


def totals(samples: Array, count: int) -> Array:
    wanted = jnp.where(jnp.arange(samples.shape[-1]) < count, samples, 0)
    return jnp.stack([wanted.sum(-1), (wanted**2).sum(-1)])
