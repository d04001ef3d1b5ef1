# Three replicas on a SeaweedFS bucket, on this machine's ports 50051 to 50053.
# docs/deployment.md says how to start it.
name: fieldwright

x-replica: &replica
  build: ..
  restart: unless-stopped
  depends_on:
    bucket: {condition: service_completed_successfully}
  environment:
    FIELDWRIGHT_DATA: s3://fieldwright/studies
    FIELDWRIGHT_S3_ENDPOINT: http://seaweedfs:8333
    FIELDWRIGHT_S3_ACCESS_KEY_ID: fieldwright
    FIELDWRIGHT_S3_SECRET_ACCESS_KEY: ${BUCKET_SECRET:?set BUCKET_SECRET to a random string}
    FIELDWRIGHT_TOKENS: /etc/fieldwright/tokens
    # There is no TLS, so the ports are published on loopback only.
    FIELDWRIGHT_ALLOW_INSECURE: "true"
  configs:
    - {source: tokens, target: /etc/fieldwright/tokens}
  mem_limit: 4g
  stop_grace_period: 30s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  replica-1:
    <<: *replica
    ports: ["127.0.0.1:50051:50051"]
  replica-2:
    <<: *replica
    ports: ["127.0.0.1:50052:50051"]
  replica-3:
    <<: *replica
    ports: ["127.0.0.1:50053:50051"]

  seaweedfs:
    image: &seaweedfs docker.io/chrislusf/seaweedfs:4.18
    restart: unless-stopped
    command: server -s3 -dir=/data -ip=seaweedfs -ip.bind=0.0.0.0 -master.telemetry=false
    environment:
      AWS_ACCESS_KEY_ID: fieldwright
      AWS_SECRET_ACCESS_KEY: ${BUCKET_SECRET}
    volumes: ["objects:/data"]
    healthcheck:
      test: wget -q -O /dev/null http://127.0.0.1:8333/healthz
      interval: 2s
      retries: 60

  bucket:
    image: *seaweedfs
    depends_on:
      seaweedfs: {condition: service_healthy}
    entrypoint: [sh, -c]
    command:
      - >-
        echo s3.bucket.list | weed shell -master=seaweedfs:9333 | grep -q fieldwright ||
        echo s3.bucket.create -name fieldwright | weed shell -master=seaweedfs:9333

configs:
  tokens:
    content: admin ${FIELDWRIGHT_TOKEN:?set FIELDWRIGHT_TOKEN to a random string} write:*

volumes:
  objects:
