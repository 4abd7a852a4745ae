/* Work on a stream runs at the last moment that NVIDIA allows: when the stream is synchronised. */
#include <stdlib.h>
#include <string.h>

#include "stand_in.h"

struct work {
  struct work *next;
  int (*run)(const void *arguments);
  max_align_t arguments[];
};

int stand_in_has_faulted(void) {
  struct object *context = stand_in_owned(stand_in_context, CONTEXT);
  return context && __atomic_load_n(&context->faulted, __ATOMIC_SEQ_CST);
}

void stand_in_defer(uint64_t stream, int (*run)(const void *arguments), const void *arguments, size_t bytes) {
  struct object *owner = stand_in_owned(stream, STREAM);
  struct work *work = malloc(sizeof *work + bytes);
  if (!work) abort();
  work->next = NULL;
  work->run = run;
  memcpy(work->arguments, arguments, bytes);
  *(owner->last ? &owner->last->next : &owner->first) = work;
  owner->last = work;
}

void stand_in_drain(struct object *stream) {
  while (stream->first) {
    struct work *work = stream->first;
    stream->first = work->next;
    if (!stand_in_has_faulted() && (stand_in_counts_down(SLOT_faultAfter) || !work->run(work->arguments))) {
      __atomic_store_n(&stand_in_owned(stand_in_context, CONTEXT)->faulted, 1, __ATOMIC_SEQ_CST);
    }
    free(work);
  }
  stream->last = NULL;
}
