"""Interval statistics of a noisy integrate-and-fire neuron under a steady current."""

from functools import cache, lru_cache

import numpy as np
from scipy.special import erfcx

from saccule_engine.afferents.parameters import CACHED_KINDS, SATURATION, Membrane
from saccule_engine.core.arrays import Floats


def mean_rate_hz(membrane: Membrane, current_na: Floats) -> Floats:
    """Siegert's formula: the mean interval is refractory + tau sqrt(pi) * integral of erfcx(-u)."""
    u, weights = _reset_to_threshold(membrane, current_na)
    integral = (erfcx(-u) * weights).sum(axis=1)
    interval_s = membrane.refractory_s + membrane.tau_s * np.sqrt(np.pi) * integral
    return np.asarray(1 / interval_s, np.float64)


def interval_cv(membrane: Membrane, current_na: Floats) -> Floats:
    """The intervals' variance is 2 pi tau^2 * integral of e^(u^2) * inner(u).

    inner(u) is the integral of e^(v^2) (1 + erf v)^2 for v up to u.
    """
    u, weights = _reset_to_threshold(membrane, current_na)
    nodes, inner_weights = _gauss_legendre(16)
    reach = 5 / (1 + np.abs(u))  # the inner integrand has died away this far below u
    v = u[..., None] - reach[..., None] * nodes
    inner = (erfcx(-v) ** 2 * np.exp(u[..., None] ** 2 - v**2)) @ inner_weights * reach
    sd_s = membrane.tau_s * np.sqrt(2 * np.pi * (inner * weights).sum(axis=1))
    return np.asarray(sd_s * mean_rate_hz(membrane, current_na), np.float64)


def current_for_rate_na(membrane: Membrane, rate_hz: Floats) -> Floats:
    """The inverse of Siegert's formula."""
    log_rate, current_na = _rate_curve(membrane)
    return np.interp(np.log(rate_hz), log_rate, current_na)


def current_for_drive_na(membrane: Membrane, drive_hz: Floats) -> Floats:
    """Return the neuron's input current for a linear drive, counted from rest."""
    if linear := membrane.linear_input:
        return linear.bias_na + linear.sensitivity_na_per_hz * drive_hz
    return current_for_rate_na(membrane, SATURATION.rate_hz(drive_hz))


@lru_cache(CACHED_KINDS)
def _rate_curve(membrane: Membrane) -> tuple[Floats, Floats]:
    sds_above_threshold = np.sinh(np.linspace(np.arcsinh(-6.0), np.arcsinh(5000.0), 2000))
    current_na = (membrane.climb_mv + sds_above_threshold * membrane.free_sd_mv) * membrane.leak_us
    return np.log(mean_rate_hz(membrane, current_na)), current_na


def _reset_to_threshold(membrane: Membrane, current_na: Floats) -> tuple[Floats, Floats]:
    """Quadrature nodes and weights, [current, node], over the voltage in units of its noise."""
    scale_mv = np.sqrt(2) * membrane.free_sd_mv
    at_reset = -current_na[:, None] / membrane.leak_us / scale_mv
    # With u = sinh(w) the integrand's long 1/|u| tail is flat, and a few nodes are enough.
    low, high = np.arcsinh(at_reset), np.arcsinh(at_reset + membrane.climb_mv / scale_mv)
    nodes, weights = _gauss_legendre(40)
    w = low + (high - low) * nodes
    return np.sinh(w), np.cosh(w) * (high - low) * weights


@cache
def _gauss_legendre(order: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2
