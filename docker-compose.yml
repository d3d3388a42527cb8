# Plenum and Neo4j for one person: Plenum is published on loopback only, and Neo4j not at all.
# To serve others, see docs/deploying.md.
services:
  plenum:
    build: .
    command: ["serve", "--host", "0.0.0.0", "--allow-anonymous"]
    ports:
      - "127.0.0.1:4000:4000"
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:-plenum-local}
      # The image takes a password at its first start only, so Plenum changes it from this one.
      NEO4J_FORMER_PASSWORD: ${NEO4J_FORMER_PASSWORD:-plenum-local}
      NEO4J_DATABASE: neo4j
      PLENUM_ALLOWED_HOSTS: localhost
    depends_on:
      neo4j:
        condition: service_healthy
    stop_grace_period: 2m

  neo4j:
    image: neo4j:5.26-community
    environment:
      NEO4J_AUTH: neo4j/plenum-local
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_memory_heap_max__size: 2g
      NEO4J_server_memory_pagecache_size: 2g
    volumes:
      - neo4j-data:/data
    healthcheck:
      test: ["CMD", "wget", "-q", "--spider", "http://localhost:7474"]
      interval: 5s
      timeout: 20s
      retries: 30

volumes:
  neo4j-data:
