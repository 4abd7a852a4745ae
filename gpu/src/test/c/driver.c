/*
 * The driver API calls that the back end may make, after NVIDIA's CUDA Driver API reference. There is no cuCtxCreate and no
 * blocking copy, so a call of either ends the process.
 */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "stand_in.h"

enum { SUCCESS = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, NOT_INITIALIZED = 3, INVALID_DEVICE = 101, INVALID_CONTEXT = 201, INVALID_HANDLE = 400, UNKNOWN = 999 };
enum { CARDS = 3, NON_BLOCKING = 1 };

static int initialised;
static pthread_mutex_t cards_lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
  uint64_t context;
  int users;
} cards[CARDS];

#define REQUIRE(holds, status) \
  if (!(holds)) return stand_in_violation(#holds, status)
#define ENTER(call, status)                       \
  if (stand_in_fails(SLOT_##call)) return status; \
  REQUIRE(initialised, NOT_INITIALIZED)
#define ENTER_CARD(call, status, card) \
  ENTER(call, status);                 \
  REQUIRE(card >= 0 && card < CARDS, INVALID_DEVICE)
#define ENTER_CONTEXT(call, status)                                    \
  ENTER(call, status);                                                 \
  REQUIRE(stand_in_owned(stand_in_context, CONTEXT), INVALID_CONTEXT); \
  if (stand_in_has_faulted()) return ILLEGAL_ADDRESS
/* The calling thread waits for the card. Allocating and freeing count too, since they may. */
#define ENTER_BLOCKING(call, status)   \
  stand_in_add(SLOT_blockingCalls, 1); \
  ENTER_CONTEXT(call, status)

int cuInit(unsigned flags) {
  if (stand_in_fails(SLOT_cuInit)) return UNKNOWN;
  REQUIRE(flags == 0, INVALID_VALUE);
  initialised = 1;
  return SUCCESS;
}

int cuDeviceGetCount(int *count) {
  ENTER(cuDeviceGetCount, UNKNOWN);
  *count = CARDS;
  return SUCCESS;
}

int cuDeviceGet(int *card, int ordinal) {
  ENTER_CARD(cuDeviceGet, UNKNOWN, ordinal);
  *card = ordinal;
  return SUCCESS;
}

int cuDeviceGetName(char *name, int length, int card) {
  ENTER_CARD(cuDeviceGetName, UNKNOWN, card);
  snprintf(name, length, "stand-in");
  return SUCCESS;
}

/* The stand-in for nvidia-smi prints the same UUIDs, in the opposite order. */
int cuDeviceGetUuid(unsigned char *uuid, int card) {
  ENTER_CARD(cuDeviceGetUuid, UNKNOWN, card);
  for (int i = 0; i < 16; i++) uuid[i] = i < 15 ? 0xF0 + i : card;
  return SUCCESS;
}

int cuDevicePrimaryCtxRetain(uint64_t *context, int card) {
  ENTER_CARD(cuDevicePrimaryCtxRetain, OUT_OF_MEMORY, card);
  pthread_mutex_lock(&cards_lock);
  if (cards[card].users++ == 0) cards[card].context = stand_in_create(CONTEXT, 0);
  *context = cards[card].context;
  pthread_mutex_unlock(&cards_lock);
  stand_in_set(SLOT_lastCard, card);
  return SUCCESS;
}

/* A real context takes its memory with it. This one leaves it counted, so that a leak shows. */
int cuDevicePrimaryCtxRelease_v2(int card) {
  ENTER_CARD(cuDevicePrimaryCtxRelease, UNKNOWN, card);
  pthread_mutex_lock(&cards_lock);
  int users = cards[card].users;
  if (users > 0 && --cards[card].users == 0) stand_in_destroy(cards[card].context);
  pthread_mutex_unlock(&cards_lock);
  REQUIRE(users > 0, INVALID_CONTEXT);
  return SUCCESS;
}

int cuCtxSetCurrent(uint64_t context) {
  ENTER(cuCtxSetCurrent, UNKNOWN);
  REQUIRE(!context || stand_in_owned(context, CONTEXT), INVALID_CONTEXT);
  stand_in_context = context;
  return SUCCESS;
}

int cuStreamCreate(uint64_t *stream, unsigned flags) {
  ENTER_CONTEXT(cuStreamCreate, OUT_OF_MEMORY);
  /* Any other stream would wait for whatever else in the process uses the default stream. */
  REQUIRE(flags == NON_BLOCKING, INVALID_VALUE);
  *stream = stand_in_create(STREAM, 0);
  return *stream ? SUCCESS : OUT_OF_MEMORY;
}

int cuStreamSynchronize(uint64_t stream) {
  ENTER_BLOCKING(cuStreamSynchronize, UNKNOWN);
  REQUIRE(stand_in_owned(stream, STREAM), INVALID_HANDLE);
  stand_in_drain(stand_in_owned(stream, STREAM));
  return stand_in_has_faulted() ? ILLEGAL_ADDRESS : SUCCESS;
}

int cuStreamDestroy_v2(uint64_t stream) {
  ENTER_CONTEXT(cuStreamDestroy, UNKNOWN);
  REQUIRE(stand_in_owned(stream, STREAM), INVALID_HANDLE);
  stand_in_drain(stand_in_owned(stream, STREAM));
  stand_in_destroy(stream);
  return SUCCESS;
}

int cuMemAlloc_v2(uint64_t *device, size_t bytes) {
  ENTER_BLOCKING(cuMemAlloc, OUT_OF_MEMORY);
  REQUIRE(bytes > 0, INVALID_VALUE);
  *device = stand_in_create(MEMORY, bytes);
  return *device ? SUCCESS : OUT_OF_MEMORY;
}

int cuMemFree_v2(uint64_t device) {
  ENTER_BLOCKING(cuMemFree, UNKNOWN);
  REQUIRE(stand_in_owned(device, MEMORY), INVALID_VALUE);
  stand_in_destroy(device);
  return SUCCESS;
}

int cuMemHostAlloc(void **host, size_t bytes, unsigned flags) {
  ENTER_BLOCKING(cuMemHostAlloc, OUT_OF_MEMORY);
  REQUIRE(bytes > 0 && flags == 0, INVALID_VALUE);
  struct object *pinned = stand_in_owned(stand_in_create(PINNED, bytes), PINNED);
  if (!pinned) return OUT_OF_MEMORY;
  *host = pinned->memory;
  return SUCCESS;
}

int cuMemFreeHost(void *host) {
  ENTER_BLOCKING(cuMemFreeHost, UNKNOWN);
  uint64_t pinned = stand_in_pinned(host, 1);
  REQUIRE(pinned && stand_in_owned(pinned, PINNED)->memory == host, INVALID_VALUE);
  stand_in_destroy(pinned);
  return SUCCESS;
}

struct copy {
  uint64_t device, pinned;
  void *host;
  size_t bytes;
  int up;
};

static int run_copy(const void *arguments) {
  const struct copy *copy = arguments;
  void *device = stand_in_memory(copy->device, copy->bytes);
  REQUIRE(device && stand_in_owned(copy->pinned, PINNED), 0);
  memcpy(copy->up ? device : copy->host, copy->up ? copy->host : device, copy->bytes);
  return 1;
}

/* A card would take other host memory too, but the call might then wait for the stream. */
static int defer_copy(uint64_t device, void *host, size_t bytes, uint64_t stream, int up) {
  struct copy copy = {device, stand_in_pinned(host, bytes), host, bytes, up};
  REQUIRE(stand_in_owned(stream, STREAM), INVALID_HANDLE);
  REQUIRE(stand_in_memory(device, bytes) && copy.pinned, INVALID_VALUE);
  stand_in_add(up ? SLOT_bytesUp : SLOT_bytesDown, (int64_t)bytes);
  stand_in_defer(stream, run_copy, &copy, sizeof copy);
  return SUCCESS;
}

int cuMemcpyHtoDAsync_v2(uint64_t device, void *host, size_t bytes, uint64_t stream) {
  ENTER_CONTEXT(cuMemcpyHtoDAsync, UNKNOWN);
  return defer_copy(device, host, bytes, stream, 1);
}

int cuMemcpyDtoHAsync_v2(void *host, uint64_t device, size_t bytes, uint64_t stream) {
  ENTER_CONTEXT(cuMemcpyDtoHAsync, UNKNOWN);
  return defer_copy(device, host, bytes, stream, 0);
}
