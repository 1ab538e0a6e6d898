/* Linked for a board: the code and the first value of its data lie in flash. */
char text[64] = "note.txt\0hello, host\n\0touch made";
int table[300] = {1, 2, 3};

void _start(void) {
  for (;;) table[0]++;
}
