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
#define MAX_OBJECTS 4096

static struct object {
  enum kind kind;
  uint64_t context;
  char *memory;
  size_t bytes;
} objects[MAX_OBJECTS];

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static size_t newest;
static int64_t own_slots[SLOT_COUNT];
int64_t *stand_in_slots = own_slots;
__thread uint64_t stand_in_context;

static void add(enum slot slot, int64_t amount) { __atomic_add_fetch(&stand_in_slots[slot], amount, __ATOMIC_SEQ_CST); }

__attribute__((constructor)) static void share_slots(void) {
  const char *path = getenv("CUDA_STAND_IN_STATE");
  int file = path ? open(path, O_RDWR | O_CREAT, 0600) : -1;
  if (file >= 0 && ftruncate(file, sizeof own_slots) == 0) {
    void *shared = mmap(NULL, sizeof own_slots, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    stand_in_slots = shared == MAP_FAILED ? own_slots : memset(shared, 0, sizeof own_slots);
  }
  if (file >= 0) close(file);
}

__attribute__((destructor)) static void report(void) {
#define AS_LINE(name) fprintf(stderr, "stand-in %s %lld\n", #name, (long long)stand_in_slots[SLOT_##name]);
  if (getenv("CUDA_STAND_IN_REPORT")) { SLOTS(AS_LINE) }
}

int stand_in_fails(enum slot call) {
  add(call, 1);
  return stand_in_slots[SLOT_failingCall] == call && stand_in_slots[SLOT_failAfter] > 0 && --stand_in_slots[SLOT_failAfter] == 0;
}

int stand_in_violation(const char *rule, int status) {
  add(SLOT_violations, 1);
  fprintf(stderr, "CUDA stand-in: %s\n", rule);
  return status;
}

int stand_in_is_device(const void *pointer) { return ((uint64_t)pointer & DEVICE_TAG) != 0; }

static struct object *find(uint64_t address) {
  uint64_t index = (address ^ DEVICE_TAG) >> OFFSET_BITS;
  return index < MAX_OBJECTS ? &objects[index] : NULL;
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
      address = DEVICE_TAG | (uint64_t)newest << OFFSET_BITS;
      objects[newest] = (struct object){kind, kind == CONTEXT ? address : stand_in_context, memory, bytes};
      add(SLOT_liveObjects, 1);
      add(SLOT_liveBytes, (int64_t)bytes);
    }
  }
  pthread_mutex_unlock(&lock);
  if (!address) free(memory);
  return address;
}

int stand_in_owns(uint64_t address, enum kind kind) {
  struct object *object = find(address);
  return object && address % (1ULL << OFFSET_BITS) == 0 && object->kind == kind && (kind == CONTEXT || object->context == stand_in_context);
}

void stand_in_destroy(uint64_t address) {
  struct object *object = find(address);
  pthread_mutex_lock(&lock);
  add(SLOT_liveObjects, -1);
  add(SLOT_liveBytes, -(int64_t)object->bytes);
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
