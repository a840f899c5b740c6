"""What routes are handed."""

from typing import Annotated

from fastapi import Depends
from starlette.requests import HTTPConnection

from saccule_service.settings import Settings
from saccule_workers.submit.store import Store


async def _settings(connection: HTTPConnection) -> Settings:
    settings: Settings = connection.app.state.settings
    return settings


async def _store(connection: HTTPConnection) -> Store:
    store: Store = connection.app.state.store
    return store


CurrentSettings = Annotated[Settings, Depends(_settings)]
CurrentStore = Annotated[Store, Depends(_store)]
