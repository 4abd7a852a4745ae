/* Counters, and the table of contexts, streams, handles and allocations. */
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "stand_in.h"

/* An object is an address that no processor accepts, so a device pointer that reaches the host's memory crashes. */
#define DEVICE_TAG 0x4000000000000000ULL
#define OFFSET_BITS 40
#define MAX_OBJECTS 1024

static struct object objects[MAX_OBJECTS];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static size_t newest;
static int64_t own_slots[SLOT_COUNT];
static int64_t *slots = own_slots;
__thread uint64_t stand_in_context;

__attribute__((constructor)) static void share_slots(void) {
  const char *path = getenv("CUDA_STAND_IN_STATE");
  int file = path ? open(path, O_RDWR | O_CREAT, 0600) : -1;
  if (file >= 0 && ftruncate(file, sizeof own_slots) == 0) {
    void *shared = mmap(NULL, sizeof own_slots, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    slots = shared == MAP_FAILED ? own_slots : memset(shared, 0, sizeof own_slots);
  }
  if (file >= 0) close(file);
}

__attribute__((destructor)) static void report(void) {
#define AS_LINE(name) fprintf(stderr, "stand-in %s %lld\n", #name, (long long)slots[SLOT_##name]);
  if (getenv("CUDA_STAND_IN_REPORT")) { SLOTS(AS_LINE) }
}

void stand_in_add(enum slot slot, int64_t amount) { __atomic_add_fetch(&slots[slot], amount, __ATOMIC_SEQ_CST); }

void stand_in_set(enum slot slot, int64_t value) { __atomic_store_n(&slots[slot], value, __ATOMIC_SEQ_CST); }

int stand_in_counts_down(enum slot slot) { return slots[slot] > 0 && __atomic_sub_fetch(&slots[slot], 1, __ATOMIC_SEQ_CST) == 0; }

int stand_in_fails(enum slot call) {
  stand_in_add(SLOT_calls, 1);
  stand_in_add(call, 1);
  return slots[SLOT_failingCall] == call && stand_in_counts_down(SLOT_failAfter);
}

int stand_in_violation(const char *rule, int status) {
  stand_in_add(SLOT_violations, 1);
  fprintf(stderr, "CUDA stand-in: %s\n", rule);
  return status;
}

int stand_in_is_device(const void *pointer) { return ((uint64_t)pointer & DEVICE_TAG) != 0; }

static struct object *find(uint64_t address) {
  uint64_t index = (address ^ DEVICE_TAG) >> OFFSET_BITS;
  return index < MAX_OBJECTS ? &objects[index] : NULL;
}

static uint64_t address_of(size_t index) { return DEVICE_TAG | (uint64_t)index << OFFSET_BITS; }

static void count_live(const struct object *object, int sign) {
  stand_in_add(SLOT_liveObjects, sign);
  stand_in_add(SLOT_liveContexts, object->kind == CONTEXT ? sign : 0);
  stand_in_add(SLOT_liveBytes, object->kind == MEMORY ? sign * (int64_t)object->bytes : 0);
}

uint64_t stand_in_create(enum kind kind, size_t bytes) {
  uint64_t address = 0;
  char *memory = bytes ? malloc(bytes) : NULL;
  if (bytes && !memory) return 0;
  /* All ones is a NaN, so a read of unwritten memory spoils the result. */
  if (bytes) memset(memory, 0xFF, bytes);
  pthread_mutex_lock(&lock);
  /* Going round, so that a stale pointer is not valid again at once. */
  for (int tried = 0; tried < MAX_OBJECTS && !address && (kind == CONTEXT || stand_in_context); tried++) {
    newest = (newest + 1) % MAX_OBJECTS;
    if (!objects[newest].kind) {
      address = address_of(newest);
      objects[newest] = (struct object){.kind = kind, .context = kind == CONTEXT ? address : stand_in_context, .memory = memory, .bytes = bytes};
      count_live(&objects[newest], 1);
    }
  }
  pthread_mutex_unlock(&lock);
  if (!address) free(memory);
  return address;
}

struct object *stand_in_owned(uint64_t address, enum kind kind) {
  struct object *object = find(address);
  int owned = object && address % (1ULL << OFFSET_BITS) == 0 && object->kind == kind && (kind == CONTEXT || object->context == stand_in_context);
  return owned ? object : NULL;
}

void stand_in_destroy(uint64_t address) {
  struct object *object = find(address);
  pthread_mutex_lock(&lock);
  count_live(object, -1);
  free(object->memory);
  *object = (struct object){0};
  pthread_mutex_unlock(&lock);
}

void *stand_in_memory(uint64_t device, size_t bytes) {
  struct object *object = find(device);
  size_t offset = device % (1ULL << OFFSET_BITS);
  int inside = object && object->kind == MEMORY && object->context == stand_in_context && offset + bytes <= object->bytes;
  return inside ? object->memory + offset : NULL;
}

uint64_t stand_in_pinned(const void *host, size_t bytes) {
  uint64_t found = 0;
  const char *start = host;
  pthread_mutex_lock(&lock);
  for (size_t i = 0; i < MAX_OBJECTS && !found; i++) {
    const struct object *each = &objects[i];
    if (each->kind == PINNED && each->context == stand_in_context && start >= each->memory && start + bytes <= each->memory + each->bytes) found = address_of(i);
  }
  pthread_mutex_unlock(&lock);
  return found;
}
