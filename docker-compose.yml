# docker compose up --build --scale worker=4
x-saccule: &saccule
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    SACCULE_REDIS_URL: redis://redis:6379/0
    SACCULE_API_KEYS: ${SACCULE_API_KEYS:-}
    SACCULE_ALLOWED_HOSTS: api
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command:
      [redis-server, --appendonly, "yes", --appendfsync, always, --save, "",
       --maxmemory, 2gb, --maxmemory-policy, noeviction]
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
    deploy:
      replicas: 2
    healthcheck: &warm
      test: [CMD, saccule, worker, --check]
      interval: 30s
      start_period: 90s

  live-worker:
    <<: *saccule
    command: [saccule, worker, --live]
    healthcheck: *warm

volumes:
  redis-data:
