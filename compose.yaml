# Untested: no container engine was at hand. docs/operating.md says what goes in .env.
x-annie: &annie
  build: { context: ., dockerfile: Containerfile }
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    ANNIE_URL: ${ANNIE_URL:?set it to Annie's https address}
    ANNIE_SECRET_KEY: ${ANNIE_SECRET_KEY:?see docs/operating.md}
    ANNIE_AUDIT_KEY: ${ANNIE_AUDIT_KEY:?see docs/operating.md}
    DATABASE_URL: postgres://annie:${POSTGRES_PASSWORD:?choose one of letters and digits}@database/annie
    CELERY_BROKER_URL: redis://broker/0
  depends_on:
    database: { condition: service_healthy }
    broker: { condition: service_started }

services:
  proxy:
    image: docker.io/library/caddy:2
    restart: unless-stopped
    command: ["caddy", "reverse-proxy", "--from", "${ANNIE_URL}", "--to", "web:8000"]
    ports: ["80:80", "443:443"]
    volumes: ["certificates:/data"]

  web:
    <<: *annie
    command: ["serve", "--only", "web", "--host", "0.0.0.0"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.urlopen("http://127.0.0.1:8000/healthz", timeout=10)
      interval: 30s
      start_period: 60s

  quick:
    <<: *annie
    command: ["serve", "--only", "quick", "--only", "scheduler"]

  long:
    <<: *annie
    command: ["serve", "--only", "long"]

  database:
    image: docker.io/library/postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: annie
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "annie"]
      interval: 5s
      retries: 24

  # It keeps nothing: jobs live in the database, and are sent again if a message is lost.
  broker:
    image: docker.io/library/redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", ""]

volumes:
  certificates:
  database:
