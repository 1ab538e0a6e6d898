/* Which system calls can be left to run while watched pages are protected. */
#pragma once

#include "watch.h"

/* For a thread at a call's entry. True for any call that is not known to keep clear of them. */
bool call_may_touch_watched(struct thread *thread);
