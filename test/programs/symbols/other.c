volatile int sink;
#include "calls.h"

static int shared = 2;

int other(int value) { return clamp(value, 9) + shared++; }

/* Nothing calls this, so --gc-sections discards it. */
int unreferenced(int value) { return value * sink; }
