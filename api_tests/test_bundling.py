"""Chunks that arrive together are computed in a row, and stored in one trip to Redis."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
import redis

from api_tests.calls import open_stream, put_chunk
from api_tests.processes import StockRedis
from saccule_workers.store.bundling import Bundler
from saccule_workers.store.connection import connect_async


def test_each_caller_gets_its_own_reply_or_error_whoever_else_gives_up(tmp_path):
    async def ask(server):
        client = connect_async(server.url)
        bundler = Bundler(client)
        commands = [("SET", "a", "x"), ("INCR", "a"), ("INCR", "b"), ("INCR", "b"), ("GET", "a")]
        replies = [bundler.execute_command(*command) for command in commands]
        replies[2].cancel()
        done, wrong, _, count, value = await asyncio.gather(*replies, return_exceptions=True)
        assert (done, count, value) == (True, 2, b"x")
        assert isinstance(wrong, redis.ResponseError)

        server.kill()
        for reply in [bundler.execute_command("GET", key) for key in "ab"]:
            with pytest.raises(redis.ConnectionError):
                await reply
        await client.aclose()

    with StockRedis(tmp_path) as server:
        asyncio.run(ask(server))


def test_streams_that_send_at_once_get_the_answers_that_they_get_alone(served):
    def drive(seed):
        stream = open_stream(served.http, options={"seed": seed})
        answers = [put_chunk(served.http, stream, n).json()["windows"] for n in range(6)]
        assert served.http.put(f"{stream}/chunks/6", json={"motion": {"speed": [1]}}).is_error
        return [*answers, served.http.delete(stream).json()["summary"]]

    alone = list(map(drive, range(12)))
    served.redis().script_flush()
    with ThreadPoolExecutor(12) as threads:
        assert list(threads.map(drive, range(12))) == alone
