"""Prometheus metrics. Latency is of the processes on this port; the rest is the whole service's."""

import os
from collections.abc import Iterator
from dataclasses import dataclass

from prometheus_client import CollectorRegistry, Histogram, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from saccule_workers.submit.store import Usage

_BUCKETS_S = (0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30, 120)
_COUNTERS = {
    "cache_hits": ("cache_hits", "Predictions that an earlier or equal run served."),
    "cache_misses": ("cache_misses", "Predictions that started a run."),
    "simulated_s": ("simulated_seconds", "Seconds of motion simulated."),
    "succeeded": ("runs_succeeded", "Runs that ended in a result."),
    "failed": ("runs_failed", "Runs that ended in an error."),
}


class Metrics:
    def __init__(self) -> None:
        self._own = CollectorRegistry()
        if is_shared := "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            MultiProcessCollector(self._own)  # type: ignore[no-untyped-call]
        self.latency = Histogram(
            "saccule_request_duration_seconds",
            "Time to answer, with any wait that was asked for.",
            ["method", "route", "status"],
            buckets=_BUCKETS_S,
            registry=None if is_shared else self._own,
        )

    def text(self, usage: Usage | None) -> bytes:
        return generate_latest(self._own) + generate_latest(_Shared(usage))


@dataclass
class _Shared(Collector):
    usage: Usage | None

    def collect(self) -> Iterator[Metric]:
        usage = self.usage
        yield GaugeMetricFamily("saccule_redis_up", "Whether Redis answered.", usage is not None)
        if usage is None:
            return
        for stored, (name, meaning) in _COUNTERS.items():
            yield CounterMetricFamily(f"saccule_{name}", meaning, usage.counters.get(stored, 0))
        depth = GaugeMetricFamily("saccule_queue_depth", "Runs that wait.", labels=["queue"])
        for queue, waiting in usage.queue_depths.items():
            depth.add_metric([queue], waiting)
        yield depth
        yield GaugeMetricFamily("saccule_open_streams", "Open streams.", usage.open_streams)
        yield GaugeMetricFamily("saccule_warm_workers", "Warm workers.", len(usage.warm_workers))
