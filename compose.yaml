# A fleet on one machine: docker compose up --build --scale worker=3
# Ports are published on loopback only. docs/deploy.md lists the variables.

x-colorfleet: &colorfleet
  build:
    context: .
    args:
      GO_IMAGE: ${GO_IMAGE:-golang:1.26.8-alpine}
      RUNTIME_IMAGE: ${RUNTIME_IMAGE:-alpine:3.22.1}
      VERSION: ${FLEET_VERSION:-devel}
  environment:
    COLORFLEET_REDIS: redis://:${FLEET_PASSWORD:-colorfleet}@valkey:6379
    COLORFLEET_STORE: s3://colorfleet
    COLORFLEET_PASSWORD: ${FLEET_PASSWORD:-colorfleet}
    AWS_ENDPOINT_URL: http://s3:7070
    AWS_ACCESS_KEY_ID: colorfleet
    AWS_SECRET_ACCESS_KEY: ${FLEET_PASSWORD:-colorfleet}
  depends_on:
    valkey:
      condition: service_healthy
    s3:
      condition: service_healthy
  restart: unless-stopped

x-checks: &checks
  interval: 5s
  timeout: 4s
  retries: 12

services:
  valkey:
    image: ${VALKEY_IMAGE:-valkey/valkey:8.1.10-alpine}
    command:
      - valkey-server
      - --dir
      - /data
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${FLEET_PASSWORD:-colorfleet}
    environment:
      REDISCLI_AUTH: ${FLEET_PASSWORD:-colorfleet}
    healthcheck:
      <<: *checks
      test: ["CMD-SHELL", "valkey-cli ping | grep -q PONG"]
    ports:
      - 127.0.0.1:${FLEET_REDIS_PORT:-6379}:6379
    volumes:
      - valkey:/data
    restart: unless-stopped

  s3:
    image: ${VERSITYGW_IMAGE:-versity/versitygw:v1.8.0}
    environment:
      ROOT_ACCESS_KEY: colorfleet
      ROOT_SECRET_KEY: ${FLEET_PASSWORD:-colorfleet}
      VGW_BACKEND: posix
      VGW_BACKEND_ARG: /data
      VGW_HEALTH: /health
      VGW_QUIET: "true"
    healthcheck:
      <<: *checks
      test: ["CMD", "wget", "-qO", "/dev/null", "http://127.0.0.1:7070/health"]
    ports:
      - 127.0.0.1:${FLEET_S3_PORT:-7070}:7070
    volumes:
      - s3:/data
    restart: unless-stopped

  worker:
    <<: *colorfleet
    command: ["worker", "--listen", ":9100", "--grace", "20s"]
    stop_grace_period: 30s
    healthcheck:
      <<: *checks
      test: ["CMD", "wget", "-qO", "/dev/null", "http://127.0.0.1:9100/healthz"]
    volumes:
      - cache:/cache

  monitor:
    <<: *colorfleet
    command: ["submit", "monitor", "--listen", ":8080", "--check-host"]
    healthcheck:
      <<: *checks
      test: ["CMD", "wget", "-qO", "/dev/null", "http://127.0.0.1:8080/healthz"]
    ports:
      - 127.0.0.1:${FLEET_MONITOR_PORT:-8080}:8080

volumes:
  valkey:
  s3:
  cache:
