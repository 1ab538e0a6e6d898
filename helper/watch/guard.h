/* The protection that makes an access to a watched page fault. It is up only while the program's own code
 * runs. */
#pragma once

#include "watch.h"

enum { PAGE = 4096 };

/* Pages of one mapping. Each protection is a set of PROT_ bits. */
struct guarded_range {
  uint64_t start, end;
  int own, guarded;
};

bool guard_can_cover(const struct space *space, const struct watch *watch);
/* These act through a stopped thread. No other may be running the program's code. */
void guard_raise(struct thread *thread);
void guard_lower(struct thread *thread);
bool guard_protect(struct thread *thread, uint64_t start, uint64_t end, int protection);

/* NULL unless the guard is up at that address. */
const struct guarded_range *guard_range_at(const struct space *space, uint64_t address);
/* Whether a signal is the guard's doing. If so, the thread's `fault` is set. */
bool guard_note_fault(struct thread *thread, const siginfo_t *info);
