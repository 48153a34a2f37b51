# Redis and four workers, from a built clone. See docs/queue.md.
services:
  redis:
    image: redis:7
    # BullMQ needs Redis never to evict a key.
    command:
      [
        "redis-server",
        "--appendonly",
        "yes",
        "--maxmemory-policy",
        "noeviction",
        "--requirepass",
        "${REDIS_PASSWORD:?}",
      ]
    ports:
      - "127.0.0.1:6379:6379"
    volumes:
      - redis:/data
    restart: unless-stopped

  worker:
    image: node:20-slim
    user: node
    init: true
    working_dir: /app
    volumes:
      - ../..:/app:ro
    command: ["node", "dist/cli.js", "worker", "--redis", "redis://redis:6379"]
    environment:
      LOCAL_MIP_REDIS_PASSWORD: ${REDIS_PASSWORD:?}
    depends_on:
      - redis
    restart: unless-stopped
    deploy:
      replicas: 4
      resources:
        limits:
          cpus: "2"

volumes:
  redis:
