/* What the stand-ins for libcuda and libcublas share. They run on the host, for tests, and are never shipped. */
#ifndef STAND_IN_H
#define STAND_IN_H

#include <stddef.h>
#include <stdint.h>

/* The slots of the file that CUDA_STAND_IN_STATE names, 64 bits each. StandIn.java lists them in this order. */
#define SLOTS(X)                                                                                                      \
  X(cuInit) X(cuDeviceGetCount) X(cuDeviceGet) X(cuCtxCreate) X(cuCtxSetCurrent) X(cuCtxDestroy) X(cuStreamCreate)    \
  X(cuStreamSynchronize) X(cuStreamDestroy) X(cuMemAlloc) X(cuMemFree) X(cuMemcpyHtoD) X(cuMemcpyDtoH)                \
  X(cublasCreate) X(cublasSetStream) X(cublasDestroy) X(cublasSdot) X(cublasSgemmBatched)                             \
  X(cublasSgemmStridedBatched) X(liveObjects) X(liveBytes) X(bytesUp) X(bytesDown) X(largestDownload) X(violations)   \
  X(failingCall) X(failAfter)

#define AS_ENUM(name) SLOT_##name,
enum slot { SLOTS(AS_ENUM) SLOT_COUNT };

enum kind { CONTEXT = 1, STREAM, HANDLE, MEMORY };

/* Counts a call, and returns whether a test has asked for it to fail. */
int stand_in_fails(enum slot call);

/* Counts and prints a breach of the documented rules, and returns the given status. */
int stand_in_violation(const char *rule, int status);

/* A new object of the calling thread's context; 0 if there is none, or no room. */
uint64_t stand_in_create(enum kind kind, size_t bytes);

/* Whether the object is alive, of this kind, and belongs to the calling thread's context. */
int stand_in_owns(uint64_t object, enum kind kind);

void stand_in_destroy(uint64_t object);

/* The host memory behind a range that lies within one allocation of the thread's context; else NULL. */
void *stand_in_memory(uint64_t device, size_t bytes);

int stand_in_is_device(const void *pointer);

#endif
