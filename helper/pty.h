/* The calls on a pseudo-terminal that Node.js cannot make. Its master is descriptor 3. */
#pragma once

/* Unlocks it, gives it a size written as COLUMNSxROWS, and prints its path. Returns the exit status. */
int pty_prepare(const char *size);
