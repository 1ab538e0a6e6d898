/* What the helper does by itself when a thread comes to a breakpoint: it collects, and tests conditions. */
#pragma once

#include "../trace/inferior.h"

/* These two need every thread stopped, since the end of an experiment takes its breakpoints out. */

/* Gives the tracepoints at an address their turn, unless they have had it since the thread came there. */
void hits_collect(struct thread *thread, uint64_t pc);
/* Takes back the events that the client has no use for, and has those threads step over their breakpoints. */
void hits_pass_quiet(bool (*applies)(const struct thread *thread));

/* The thread has run one instruction: it may owe a `while-stepping` frame. */
void hits_note_step(struct thread *thread);
/* Deals with a hit that the client does not want, if the thread can pass it while the others run. */
bool hits_pass_at_once(struct thread *thread);

/* The client wants to hear now and then of a breakpoint that is passed often, so that it can patch the place.
 */
extern bool hits_report_hot;
