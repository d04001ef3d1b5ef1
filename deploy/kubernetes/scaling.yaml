apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: fieldwright
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: fieldwright}
  minReplicas: 3
  maxReplicas: 12
  # Memory is no signal: a replica fills its budget with cached concepts.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
  behavior:
    scaleDown: {stabilizationWindowSeconds: 600}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: fieldwright
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: fieldwright}
