/* What the stand-ins for libcuda and libcublas share. They run on the host, for tests, and are never shipped. */
#ifndef STAND_IN_H
#define STAND_IN_H

#include <stddef.h>
#include <stdint.h>

/* The slots of the file that CUDA_STAND_IN_STATE names, 64 bits each. StandIn.java lists them in this order. */
#define SLOTS(X)                                                                                                      \
  X(calls) X(products) X(blockingCalls) X(bytesUp) X(bytesDown) X(liveObjects) X(liveBytes) X(liveContexts)           \
  X(lastCard) X(violations) X(failingCall) X(failAfter) X(faultAfter)                                                 \
  X(cuInit) X(cuDeviceGetCount) X(cuDeviceGet) X(cuDeviceGetName) X(cuDeviceGetUuid) X(cuDevicePrimaryCtxRetain)      \
  X(cuDevicePrimaryCtxRelease) X(cuCtxSetCurrent) X(cuStreamCreate) X(cuStreamSynchronize) X(cuStreamDestroy)         \
  X(cuMemAlloc) X(cuMemFree) X(cuMemHostAlloc) X(cuMemFreeHost) X(cuMemcpyHtoDAsync) X(cuMemcpyDtoHAsync)             \
  X(cublasCreate) X(cublasGetVersion) X(cublasSetStream) X(cublasDestroy) X(cublasSgemmBatched)                       \
  X(cublasSgemmStridedBatched)

#define AS_ENUM(name) SLOT_##name,
enum slot { SLOTS(AS_ENUM) SLOT_COUNT };

enum kind { CONTEXT = 1, STREAM, HANDLE, MEMORY, PINNED };

/* The driver's status after a kernel's fault. Every later call in that context returns it too. */
enum { ILLEGAL_ADDRESS = 700 };

struct work;

struct object {
  enum kind kind;
  uint64_t context;
  char *memory;
  size_t bytes;
  /* A handle's stream. */
  uint64_t stream;
  /* A stream's work that has not run yet. */
  struct work *first, *last;
  /* Whether a kernel has faulted in a context. */
  int faulted;
};

extern __thread uint64_t stand_in_context;

void stand_in_add(enum slot slot, int64_t amount);

void stand_in_set(enum slot slot, int64_t value);

/* Takes one from a slot that is above zero, and returns whether that made it zero. */
int stand_in_counts_down(enum slot slot);

/* Counts a call, and returns whether a test has asked for it to fail. */
int stand_in_fails(enum slot call);

/* Counts and prints a breach of the documented rules, and returns the given status. */
int stand_in_violation(const char *rule, int status);

/* A new object of the calling thread's context; 0 if there is none, or no room. */
uint64_t stand_in_create(enum kind kind, size_t bytes);

/* The object if it is alive, of this kind, and belongs to the calling thread's context; else NULL. */
struct object *stand_in_owned(uint64_t object, enum kind kind);

void stand_in_destroy(uint64_t object);

/* The host memory behind a range that lies within one allocation of the thread's context; else NULL. */
void *stand_in_memory(uint64_t device, size_t bytes);

/* The pinned allocation of the thread's context that a range lies within; else 0. */
uint64_t stand_in_pinned(const void *host, size_t bytes);

int stand_in_is_device(const void *pointer);

int stand_in_has_faulted(void);

/* Keeps a copy of the arguments, for when the stream is synchronised. The function returns whether all went well. */
void stand_in_defer(uint64_t stream, int (*run)(const void *arguments), const void *arguments, size_t bytes);

/* Runs a stream's work in order. */
void stand_in_drain(struct object *stream);

#endif
