# docs/deployment.md says which secrets to create first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - services.yaml
  - scaling.yaml
labels:
  - pairs: {app.kubernetes.io/name: fieldwright}
    includeSelectors: true
# Name here the registry to which you pushed the image.
images:
  - {name: fieldwright, newName: registry.example.com/fieldwright, newTag: 0.1.0}
configMapGenerator:
  - name: fieldwright
    literals:
      - FIELDWRIGHT_DATA=s3://fieldwright/studies
      - FIELDWRIGHT_S3_ENDPOINT=https://s3.example.com
      - FIELDWRIGHT_LISTEN=0.0.0.0:50051
      - FIELDWRIGHT_METRICS_LISTEN=0.0.0.0:9090
      - FIELDWRIGHT_TLS_CERT=/etc/fieldwright/tls/tls.crt
      - FIELDWRIGHT_TLS_KEY=/etc/fieldwright/tls/tls.key
      - FIELDWRIGHT_TOKENS=/etc/fieldwright/tokens/tokens
      - FIELDWRIGHT_MAX_CONNECTION_AGE=5m
      - FIELDWRIGHT_DRAIN_TIMEOUT=100s
