/* The least that a debugger can be asked to load, and an array for scripts to read. */
#include <stdio.h>

int squares[100];

static int last_square(void) { return squares[99]; }

int main(void) {
  for (int i = 0; i < 100; i++) squares[i] = i * i;
  printf("%d\n", last_square());
  return 0;
}
