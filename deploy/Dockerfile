# From the repository's root, after mvn package:
#   docker build -f deploy/Dockerfile -t tucket:1.0.0 .
#   docker build -f deploy/Dockerfile --target gpu -t tucket:1.0.0-gpu .
FROM flink:2.2.0-java17 AS base
COPY --chown=flink:flink job/target/tucket-job-cluster.jar /opt/flink/usrlib/tucket-job-cluster.jar
# A new volume takes this folder's owner.
RUN mkdir /state && chown flink:flink /state

FROM nvidia/cuda:12.6.3-runtime-ubuntu22.04 AS cuda

FROM base AS gpu
# NVIDIA's container runtime mounts the driver; cuBLAS comes with the image.
COPY --from=cuda /usr/local/cuda/lib64/libcublas*.so.12 /opt/cuda/
# A JVM loads a native library once, so JCuda goes beside Flink and not in the job's jar.
COPY cli/target/lib/jcu*.jar /opt/flink/lib/
ENV LD_LIBRARY_PATH=/opt/cuda:/usr/local/nvidia/lib64 NVIDIA_DRIVER_CAPABILITIES=compute,utility

FROM base AS cpu
