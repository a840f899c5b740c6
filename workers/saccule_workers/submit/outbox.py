"""Sends the API's messages to Celery. No request waits for the broker, or fails with it."""

from concurrent.futures import ThreadPoolExecutor

from saccule_workers.store.broker import Broker, Message


class Outbox:
    def __init__(self, broker_url: str) -> None:
        self._broker = Broker(broker_url)
        self._thread = ThreadPoolExecutor(1, "outbox")

    def post(self, messages: list[Message]) -> None:
        # Each joins the back of the line, so that a ride does not wait for a batch's messages.
        if messages:
            self._thread.submit(self._send_first, messages)

    def close(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)

    def _send_first(self, messages: list[Message]) -> None:
        if self._broker.send(messages[:1]):
            self.post(messages[1:])
