groups:
  - name: tucket
    rules:
      - alert: TucketRejectsRecords
        expr: sum by (reason) (delta(flink_taskmanager_job_task_operator_tucket_reason_rejects[10m])) > 0
        annotations:
          summary: Records are going to the dead letters as {{ $labels.reason }}.
      - alert: TucketSensorFaults
        expr: sum(delta(flink_taskmanager_job_task_operator_tucket_alerts[10m])) > 0
        annotations:
          summary: Sensors have new alerts. A query of kind alerts names them.
      - alert: TucketOnScalarBackEnd
        expr: sum(flink_taskmanager_job_task_operator_tucket_backend_decompositions{backend="scalar"}) > 0
        annotations:
          summary: A TaskManager lacks --add-modules=jdk.incubator.vector.
      - alert: TucketGpuFails
        expr: sum(delta(flink_taskmanager_job_task_operator_tucket_gpuFallbacks[10m])) > 0
        annotations:
          summary: Stitches are being redone on the CPU. If the log says that the GPU is lost, restart the TaskManager.
      - alert: TucketCheckpointsFail
        expr: delta(flink_jobmanager_job_numberOfFailedCheckpoints[15m]) > 1
        annotations:
          summary: Checkpoints are failing.
