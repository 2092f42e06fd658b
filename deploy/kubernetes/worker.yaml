apiVersion: apps/v1
kind: Deployment
metadata:
  name: colorfleet-worker
spec:
  replicas: 3
  selector:
    matchLabels: {app: colorfleet-worker}
  # With one worker to a node, a new pod may have no place until an old one has gone.
  strategy:
    rollingUpdate: {maxSurge: 0, maxUnavailable: 1}
  template:
    metadata:
      labels: {app: colorfleet-worker}
    spec:
      # This is longer than --grace, so that an unfinished task is handed back.
      terminationGracePeriodSeconds: 75
      automountServiceAccountToken: false
      # Two workers on one node would disturb each other's times.
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app: colorfleet-worker}
      securityContext: {runAsNonRoot: true, runAsUser: 65532, fsGroup: 65532}
      containers:
        - name: worker
          image: registry.example.org/colorfleet:1
          # --memory-limit stays well below the container's limit. At that one, the kernel would end the worker too.
          command: [worker, --grace=60s, --memory-limit=14GiB, --cache-dir=/cache, --cache-size=20GiB, "--listen=:9100"]
          envFrom:
            - secretRef: {name: colorfleet}
          # With equal requests and limits and whole CPUs, a kubelet with the static CPU policy gives the pod cores of its own.
          resources:
            requests: {cpu: 8, memory: 16Gi}
            limits: {cpu: 8, memory: 16Gi}
          ports:
            - {name: metrics, containerPort: 9100}
          # There is no liveness probe: /healthz fails while Redis is down, and a restart would throw away the run.
          readinessProbe:
            httpGet: {path: /healthz, port: metrics}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: cache, mountPath: /cache}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: cache, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
