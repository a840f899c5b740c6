"""The Celery app and all that is stored in Redis."""
