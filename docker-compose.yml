# docker compose up --build --scale worker=4
x-saccule: &saccule
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    SACCULE_REDIS_URL: redis://redis:6379/0
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command:
      [redis-server, --appendonly, "yes", --appendfsync, always, --save, "",
       --maxmemory-policy, noeviction]
    volumes:
      - redis-data:/data
    healthcheck:
      test: [CMD, redis-cli, -e, ping]
      interval: 5s
      start_period: 60s

  api:
    <<: *saccule
    command: [saccule, api, --host, 0.0.0.0, --port, "8000"]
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
    healthcheck:
      test: [CMD, saccule, worker, --check]
      interval: 30s
      start_period: 90s

volumes:
  redis-data:
