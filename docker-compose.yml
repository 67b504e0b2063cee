# One machine:  docker compose up --build
# With Dask:    WINDFIT_DASK_SCHEDULER=tcp://scheduler:8786 docker compose --profile cluster up --build

x-windfit: &windfit
  build:
    context: .
    args:
      EXTRAS: "[dask]"
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# Whoever reaches Dask can run code on it, so it has no port and no route to the outside.
x-dask: &dask
  <<: *windfit
  profiles: [cluster]
  networks: [cluster]
  environment:
    # The profiler sees only threads that wait, and its history takes memory.
    DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED: "False"
  healthcheck:
    disable: true

services:
  api:
    <<: *windfit
    ports: ["127.0.0.1:8000:8000"]
    networks: [default, cluster]
    environment:
      - WINDFIT_API_KEYS
      - WINDFIT_CORS_ORIGINS
      - WINDFIT_DASK_SCHEDULER
      - WINDFIT_WORKERS
      - WINDFIT_WORKER_MEMORY_BYTES
    # Longer than WINDFIT_SHUTDOWN_TIMEOUT.
    stop_grace_period: 30s

  scheduler:
    <<: *dask
    command: dask scheduler --host scheduler --port 8786 --no-dashboard --dashboard-address 127.0.0.1:0

  worker:
    <<: *dask
    command: dask worker tcp://scheduler:8786 --nthreads 1 --no-dashboard --dashboard-address 127.0.0.1:0
    depends_on: [scheduler]
    deploy:
      replicas: 2

networks:
  cluster:
    internal: true
