# The system that `make cluster` runs, with Prometheus and Grafana, in containers.
# Put three passwords in .env, then `docker compose up --build`:
#
#   for name in POSTGRES REDIS GRAFANA; do echo "${name}_PASSWORD=$(openssl rand -hex 16)"; done > .env
#
# Two become parts of URLs, so keep them to letters and digits. Ports are published on 127.0.0.1 only.

x-nirkh: &nirkh
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment:
    NIRKH_KAFKA: kafka:9092
    NIRKH_REDIS_URL: redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD in .env or the environment}@redis:6379/0
    NIRKH_DATABASE_URL: postgresql://nirkh:${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env or the environment}@postgres:5432/nirkh
    NIRKH_PREFIX: ${NIRKH_PREFIX:-nirkh}
    NIRKH_PARTITIONS: ${NIRKH_PARTITIONS:-12}
    NIRKH_SESSION_SECONDS: ${NIRKH_SESSION_SECONDS:-30}
    NIRKH_UDIL_PEAK_RATE: ${NIRKH_UDIL_PEAK_RATE:-t1}
    NIRKH_ONEBILL_PART_PAYMENTS: ${NIRKH_ONEBILL_PART_PAYMENTS:-false}
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-checked: &checked
  interval: 5s
  timeout: 5s
  retries: 12
  start_period: 30s

x-worker: &worker
  <<: *nirkh
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    setup:
      condition: service_completed_successfully
  healthcheck:
    <<: *checked
    test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:9100/readyz')"]

services:
  kafka:
    image: apache/kafka:4.1.2
    user: appuser
    restart: unless-stopped
    stop_grace_period: 30s
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INTERNAL://:9092,HOST://:19092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:9092,HOST://127.0.0.1:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
      KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS: 2000
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: 1 # with one copy, a power cut would otherwise lose what was acknowledged
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    ports: ["127.0.0.1:19092:19092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      <<: *checked
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 15s # each check starts a JVM
      timeout: 15s

  redis:
    image: redis:7.4-alpine
    user: redis
    restart: unless-stopped
    command: [sh, -c, 'exec redis-server --appendonly yes --requirepass "$$REDISCLI_AUTH"']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set REDIS_PASSWORD in .env or the environment}
    ports: ["127.0.0.1:16379:6379"]
    volumes: ["redis:/data"]
    healthcheck:
      <<: *checked
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]

  postgres:
    image: postgres:16
    user: postgres
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: nirkh
      POSTGRES_DB: nirkh
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env or the environment}
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C
    ports: ["127.0.0.1:15432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      <<: *checked
      # Over TCP: the image's first-run server answers on its Unix socket before the real one is up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=nirkh]

  setup:
    <<: *nirkh
    command: [setup]
    depends_on:
      kafka:
        condition: service_healthy
      redis:
        condition: service_healthy
      postgres:
        condition: service_healthy

  gateway:
    <<: *worker
    # It ticks today's date. To load older files first, start with NIRKH_TICK_SECONDS=0.
    command: [gateway, --port, "9100", --tick-seconds, "${NIRKH_TICK_SECONDS:-300}"]
    ports: ["127.0.0.1:19100:9100"]

  rating:
    <<: *worker
    command: [worker, rating, --port, "9100"]
    ports: ["127.0.0.1:19101:9100"]

  fca:
    <<: *worker
    command: [worker, fca, --port, "9100"]
    ports: ["127.0.0.1:19102:9100"]

  surcharge:
    <<: *worker
    command: [worker, surcharge, --port, "9100"]
    ports: ["127.0.0.1:19103:9100"]

  prometheus:
    image: prom/prometheus:v2.53.4
    user: nobody
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    command:
      - --config.file=/etc/prometheus/compose.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=45d # a whole billing cycle
    ports: ["127.0.0.1:19090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    healthcheck:
      <<: *checked
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9090/-/ready"]

  grafana:
    image: grafana/grafana:11.6.0
    user: "472"
    restart: unless-stopped
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set GRAFANA_PASSWORD in .env or the environment}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/nirkh.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
    depends_on:
      prometheus:
        condition: service_healthy
    ports: ["127.0.0.1:13000:3000"]
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    healthcheck:
      <<: *checked
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]

volumes:
  grafana:
  prometheus:
  kafka:
  redis:
  postgres:
