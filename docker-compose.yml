# docker compose up --build --scale worker=4
x-saccule: &saccule
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    SACCULE_REDIS_URL: redis://redis:6379/0
    SACCULE_ALLOWED_HOSTS: api,${SACCULE_ALLOWED_HOSTS:-}
    SACCULE_REDIS_DISK_DIR: /home/saccule/.cache/saccule  # volumes share a disk with Redis's
    # Each of these comes from your shell, or from a .env file beside this one, if it is set there.
    SACCULE_API_KEYS:
    SACCULE_BROKER_URL:
    SACCULE_CACHE_TTL_S:
    SACCULE_CALIBRATION:
    SACCULE_CORS_ORIGINS:
    SACCULE_KEEP_ALIVE_S:
    SACCULE_KEY_DAILY_QUOTA_S:
    SACCULE_KEY_MAX_QUEUED_JOBS:
    SACCULE_KEY_MAX_STREAMS:
    SACCULE_KEY_REQUESTS_PER_MINUTE:
    SACCULE_LEASE_S:
    SACCULE_LOG_LEVEL:
    SACCULE_MAX_AFFERENTS:
    SACCULE_MAX_BATCH_ITEMS:
    SACCULE_MAX_BODY_BYTES:
    SACCULE_MAX_DURATION_S:
    SACCULE_MAX_JSON_BYTES:
    SACCULE_MAX_QUEUED_JOBS:
    SACCULE_MAX_SAMPLE_RATE_HZ:
    SACCULE_MAX_SLOWDOWN:
    SACCULE_MAX_STREAMS:
    SACCULE_MAX_WAIT_S:
    SACCULE_MAX_WINDOWS:
    SACCULE_MAX_WORK:
    SACCULE_MIN_SAMPLE_RATE_HZ:
    SACCULE_PURGE_INTERVAL_S:
    SACCULE_RETENTION_S:
    SACCULE_ROOT_PATH:
    SACCULE_STREAM_IDLE_S:
    SACCULE_STREAM_REPLAY_CHUNKS:
  volumes:
    # Kernels that the image lacks, for this processor or for another model, are compiled once.
    - kernels:/home/saccule/.cache/saccule
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command:
      [redis-server, --appendonly, "yes", --appendfsync, always, --save, "",
       --maxmemory, "${SACCULE_REDIS_MAX_MEMORY_BYTES:-2gb}", --maxmemory-policy, noeviction]
    volumes:
      - redis-data:/data
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 5s
      start_period: 60s

  api:
    <<: *saccule
    # Only loopback is published. To publish more, set SACCULE_API_KEYS and drop --allow-no-keys.
    command: [saccule, api, --host, 0.0.0.0, --port, "8000", --allow-no-keys]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/readyz')"]
      interval: 10s
      start_period: 90s

  worker:
    <<: *saccule
    command: [saccule, worker]
    # Docker fills an empty volume from the image as it creates a container, and fails if several
    # do so at once. So the API's container comes first.
    depends_on:
      api:
        condition: service_started
    deploy:
      replicas: 2
    healthcheck:
      test: [CMD, saccule, worker, --check]
      interval: 30s
      start_period: 90s

volumes:
  kernels:
  redis-data:
