"""Two API processes, two workers, a broker and a Redis, each of which can be killed and started."""

import contextlib
import multiprocessing
import os

from api_tests.processes import START_S, StockRedis, free_port, status_of, until
from api_tests.servers import RabbitMq, subfolder
from saccule_service.commands import launch

BROKERS = {
    "redis": lambda folder: StockRedis(folder, "--save", ""),  # a kill loses all its messages
    "rabbitmq": RabbitMq,
}
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["api_tests.soak.warm"])


def _run(log, command, argument, settings):
    with log.open("a") as out:
        os.dup2(out.fileno(), 2)
    command(argument, **settings)


class Forked(contextlib.AbstractContextManager):
    def __init__(self, *arguments):
        self._arguments = arguments
        self.start()

    def start(self):
        self._process = _FORKS.Process(target=_run, args=self._arguments)
        self._process.start()

    def kill(self):
        assert self._process.is_alive(), f"it had ended by itself; see {self._arguments[0]}"
        self.__exit__()

    def __exit__(self, *_):
        self._process.kill()
        self._process.join()


class Deployment(contextlib.ExitStack):
    def __init__(self, folder, broker_name):
        super().__init__()
        durable = ["--appendonly", "yes", "--appendfsync", "always", "--save", ""]
        self.store = self.enter_context(StockRedis(subfolder(folder, "redis"), *durable))
        broker = self.enter_context(BROKERS[broker_name](subfolder(folder, "broker")))
        settings = {"redis_url": self.store.url, "broker_url": broker.url, "lease_s": 1}
        settings |= {"log_level": "warning", "purge_interval_s": 20}
        ports = [free_port() for _ in range(2)]
        self.urls = [f"http://127.0.0.1:{port}" for port in ports]
        apis = [Forked(folder / "api.log", launch.api, None, settings | {"port": p}) for p in ports]
        workers = [Forked(folder / "worker.log", launch.worker, False, settings) for _ in range(2)]
        for process in apis + workers:
            self.enter_context(process)
        self.roles = {"API": apis, "worker": workers, "broker": [broker], "Redis": [self.store]}
        self.wait_until_ready()

    def wait_until_ready(self):
        until(lambda: all(status_of(f"{url}/readyz") == 200 for url in self.urls), START_S)

    def count_runs(self, *names):
        return sum(self.store.client.zcard(f"saccule:{name}") for name in names)
