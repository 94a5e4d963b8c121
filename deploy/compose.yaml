# Paidup on PostgreSQL. From the root of a checkout:
#   cp .env.example .env     (then edit it)
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >> .env
#   docker compose --env-file .env -f deploy/compose.yaml up -d
# The first login is in the log of the paidup service.
name: paidup

services:
  paidup:
    build: ..
    restart: unless-stopped
    env_file: ../.env
    environment:
      PAIDUP_ADDR: 0.0.0.0:3000
      PAIDUP_PUBLIC_URL: ${PAIDUP_PUBLIC_URL:-http://127.0.0.1:3000}
      DATABASE_URL: postgres://paidup:${POSTGRES_PASSWORD:?add it to .env, in letters and digits}@postgres/paidup
    # For a TLS proxy on this host. Paidup sees it as the network's gateway: put that in PAIDUP_TRUSTED_PROXIES.
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      postgres:
        condition: service_healthy
    stop_grace_period: 40s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: paidup
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?add it to .env, in letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 256mb
    healthcheck:
      # Over TCP, because the image's first start runs a temporary server on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, paidup]
      interval: 5s
      retries: 12

volumes:
  postgres:
