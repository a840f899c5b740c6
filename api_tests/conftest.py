import contextlib
import itertools

import httpx
import pytest

from api_tests.processes import START_S, Api, Served, StockRedis, until, worker


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("served")) as server:
        yield server


class InTurn(httpx.HTTPTransport):
    """A load balancer: each request goes to the next API process."""

    def __init__(self, urls):
        super().__init__()
        self._ports = itertools.cycle([httpx.URL(url).port for url in urls])

    def handle_request(self, request):
        request.url = request.url.copy_with(port=next(self._ports))
        return super().handle_request(request)


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    """Two API processes and two workers on one stock Redis."""
    folder = tmp_path_factory.mktemp("cluster")
    with contextlib.ExitStack() as stack:
        redis = stack.enter_context(StockRedis(folder))
        apis = [stack.enter_context(Api(folder, redis.url)) for _ in range(2)]
        for name in ("first.log", "second.log"):
            stack.enter_context(worker(folder / name, redis.url))
        for api in apis:
            api.wait_until("/readyz")
        transport = InTurn([api.url for api in apis])
        with httpx.Client(base_url=apis[0].url, transport=transport, timeout=120) as http:
            until(lambda: http.get("/readyz").json()["workers"] == 2, START_S)
            yield http


@pytest.fixture(params=["serve", "cluster"])
def http(request):
    """Tests that take this run against both kinds of deployment."""
    if request.param == "serve":
        return request.getfixturevalue("served").http
    return request.getfixturevalue("cluster")
