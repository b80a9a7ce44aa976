# flowdispatch with PostgreSQL, Prometheus and Grafana. In this folder of the unpacked archive:
#   export TOKEN=... READ_TOKEN=... DATABASE_PASSWORD=... GRAFANA_PASSWORD=... PLANT_ZONE=Europe/Berlin
#   docker compose up --build
# The page is then at http://127.0.0.1:8080, and Grafana at http://127.0.0.1:3000 for the user admin.
name: flowdispatch

services:
  flowdispatch:
    build: { context: ../.., dockerfile: config/deploy/Dockerfile }
    restart: unless-stopped
    depends_on:
      postgres: { condition: service_healthy }
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["files:/var/lib/flowdispatch"]
    secrets: [token, read-token, database-password]
    environment:
      FLOWDISPATCH_PLANT_ZONE: ${PLANT_ZONE:?the plant's time zone}
      FLOWDISPATCH_HTTP_TOKEN_FILE: /run/secrets/token
      FLOWDISPATCH_HTTP_READ_TOKEN_FILE: /run/secrets/read-token
      FLOWDISPATCH_DATABASE_URL: jdbc:postgresql://postgres/flowdispatch
      FLOWDISPATCH_DATABASE_USER: flowdispatch
      FLOWDISPATCH_DATABASE_PASSWORD_FILE: /run/secrets/database-password

  postgres:
    image: postgres:17
    restart: unless-stopped
    volumes: ["postgres:/var/lib/postgresql/data"]
    secrets: [database-password]
    environment:
      POSTGRES_USER: flowdispatch
      POSTGRES_PASSWORD_FILE: /run/secrets/database-password
    healthcheck: { test: "pg_isready -h 127.0.0.1 -U flowdispatch", interval: 2s, retries: 30 }

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    secrets: [read-token]
    configs: [{ source: prometheus, target: /etc/prometheus/prometheus.yml }]
    volumes: ["prometheus:/prometheus", "../monitoring/alerts.yml:/etc/prometheus/alerts.yml:ro"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?a password for Grafana}
    configs:
      - { source: grafana-source, target: /etc/grafana/provisioning/datasources/prometheus.yaml }
      - { source: grafana-dashboards, target: /etc/grafana/provisioning/dashboards/flowdispatch.yaml }
    volumes: ["../monitoring/grafana-dashboard.json:/etc/grafana/dashboards/flowdispatch.json:ro"]

configs:
  prometheus:
    content: |
      global: { scrape_interval: 15s }
      rule_files: [alerts.yml]
      scrape_configs:
        - job_name: plant
          authorization: { credentials_file: /run/secrets/read-token }
          static_configs: [{ targets: ["flowdispatch:8080"] }]
  grafana-source:
    content: |
      apiVersion: 1
      datasources: [{ name: Prometheus, type: prometheus, access: proxy, url: "http://prometheus:9090", isDefault: true }]
  grafana-dashboards:
    content: |
      apiVersion: 1
      providers: [{ name: flowdispatch, type: file, options: { path: /etc/grafana/dashboards } }]

secrets:
  token: { environment: TOKEN }
  read-token: { environment: READ_TOKEN }
  database-password: { environment: DATABASE_PASSWORD }

volumes: { files: {}, postgres: {}, prometheus: {} }
