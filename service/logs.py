"""Logging for the long-running commands."""

import logging


def configure() -> None:
    logging.basicConfig(
        level=logging.INFO, format="%(asctime)s %(levelname)s %(name)s: %(message)s"
    )
    for chatty in ("celery", "kombu", "uvicorn.error"):
        logging.getLogger(chatty).setLevel(logging.WARNING)
