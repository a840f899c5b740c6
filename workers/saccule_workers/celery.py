"""The app that Celery's own commands find, as in `celery -A saccule_workers inspect ping`."""

from saccule_workers.settings import StoreSettings
from saccule_workers.store.broker import create_app

app = create_app(StoreSettings().broker_address)
