/* Takes hold of a process that is already running. */
#pragma once

#include "run.h"

/* On success every thread is stopped. On failure errno says why, and the process is as it was. */
bool attach_process(pid_t pid, struct stop *stop);
