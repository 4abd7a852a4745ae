/* The driver API calls that the back end makes, after NVIDIA's CUDA Driver API reference. */
#include <string.h>

#include "stand_in.h"

enum { SUCCESS = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, NOT_INITIALIZED = 3, INVALID_DEVICE = 101, INVALID_CONTEXT = 201, INVALID_HANDLE = 400, UNKNOWN = 999 };

extern int64_t *stand_in_slots;
extern __thread uint64_t stand_in_context;
static int initialised;

#define REQUIRE(holds, status) \
  if (!(holds)) return stand_in_violation(#holds, status)
#define ENTER(call, status)                       \
  if (stand_in_fails(SLOT_##call)) return status; \
  REQUIRE(initialised, NOT_INITIALIZED)
#define ENTER_CONTEXT(call, status) \
  ENTER(call, status);              \
  REQUIRE(stand_in_owns(stand_in_context, CONTEXT), INVALID_CONTEXT)

int cuInit(unsigned flags) {
  if (stand_in_fails(SLOT_cuInit)) return UNKNOWN;
  REQUIRE(flags == 0, INVALID_VALUE);
  initialised = 1;
  return SUCCESS;
}

int cuDeviceGetCount(int *count) {
  ENTER(cuDeviceGetCount, UNKNOWN);
  *count = 1;
  return SUCCESS;
}

int cuDeviceGet(int *device, int ordinal) {
  ENTER(cuDeviceGet, UNKNOWN);
  REQUIRE(ordinal == 0, INVALID_DEVICE);
  *device = 0;
  return SUCCESS;
}

int cuCtxCreate_v2(uint64_t *context, unsigned flags, int device) {
  ENTER(cuCtxCreate, OUT_OF_MEMORY);
  REQUIRE(flags == 0 && device == 0, INVALID_VALUE);
  *context = stand_in_context = stand_in_create(CONTEXT, 0);
  return *context ? SUCCESS : OUT_OF_MEMORY;
}

int cuCtxSetCurrent(uint64_t context) {
  ENTER(cuCtxSetCurrent, UNKNOWN);
  REQUIRE(!context || stand_in_owns(context, CONTEXT), INVALID_CONTEXT);
  stand_in_context = context;
  return SUCCESS;
}

/* A real context takes its memory with it. This one leaves it counted, so that a leak shows. */
int cuCtxDestroy_v2(uint64_t context) {
  ENTER(cuCtxDestroy, UNKNOWN);
  REQUIRE(stand_in_owns(context, CONTEXT), INVALID_CONTEXT);
  stand_in_destroy(context);
  if (stand_in_context == context) stand_in_context = 0;
  return SUCCESS;
}

int cuStreamCreate(uint64_t *stream, unsigned flags) {
  ENTER_CONTEXT(cuStreamCreate, OUT_OF_MEMORY);
  /* A non-blocking stream would not be ordered with the blocking copies. */
  REQUIRE(flags == 0, INVALID_VALUE);
  *stream = stand_in_create(STREAM, 0);
  return *stream ? SUCCESS : OUT_OF_MEMORY;
}

int cuStreamSynchronize(uint64_t stream) {
  ENTER_CONTEXT(cuStreamSynchronize, UNKNOWN);
  REQUIRE(stand_in_owns(stream, STREAM), INVALID_HANDLE);
  return SUCCESS;
}

int cuStreamDestroy_v2(uint64_t stream) {
  ENTER_CONTEXT(cuStreamDestroy, UNKNOWN);
  REQUIRE(stand_in_owns(stream, STREAM), INVALID_HANDLE);
  stand_in_destroy(stream);
  return SUCCESS;
}

int cuMemAlloc_v2(uint64_t *device, size_t bytes) {
  ENTER_CONTEXT(cuMemAlloc, OUT_OF_MEMORY);
  REQUIRE(bytes > 0, INVALID_VALUE);
  *device = stand_in_create(MEMORY, bytes);
  return *device ? SUCCESS : OUT_OF_MEMORY;
}

int cuMemFree_v2(uint64_t device) {
  ENTER_CONTEXT(cuMemFree, UNKNOWN);
  REQUIRE(stand_in_owns(device, MEMORY), INVALID_VALUE);
  stand_in_destroy(device);
  return SUCCESS;
}

int cuMemcpyHtoD_v2(uint64_t device, const void *host, size_t bytes) {
  ENTER_CONTEXT(cuMemcpyHtoD, UNKNOWN);
  REQUIRE(stand_in_memory(device, bytes) && !stand_in_is_device(host), INVALID_VALUE);
  memcpy(stand_in_memory(device, bytes), host, bytes);
  stand_in_slots[SLOT_bytesUp] += (int64_t)bytes;
  return SUCCESS;
}

int cuMemcpyDtoH_v2(void *host, uint64_t device, size_t bytes) {
  ENTER_CONTEXT(cuMemcpyDtoH, UNKNOWN);
  REQUIRE(stand_in_memory(device, bytes) && !stand_in_is_device(host), INVALID_VALUE);
  memcpy(host, stand_in_memory(device, bytes), bytes);
  stand_in_slots[SLOT_bytesDown] += (int64_t)bytes;
  if ((int64_t)bytes > stand_in_slots[SLOT_largestDownload]) stand_in_slots[SLOT_largestDownload] = (int64_t)bytes;
  return SUCCESS;
}
