# Keeps each client on one replica, which a scratch workspace needs.
apiVersion: v1
kind: Service
metadata:
  name: fieldwright
spec:
  sessionAffinity: ClientIP
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
# Resolves to every ready replica, for clients that balance each call themselves.
apiVersion: v1
kind: Service
metadata:
  name: fieldwright-replicas
spec:
  clusterIP: None
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
