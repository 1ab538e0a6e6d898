/* Fills 2 GiB, so that its core is that large, and stops in `filled`. */
#include <stdlib.h>

#define COUNT (1L << 28)

long *numbers;

static void filled(void) {}

int main(void) {
  numbers = malloc(COUNT * sizeof *numbers);
  if (!numbers) return 1;
  for (long index = 0; index < COUNT; index++) numbers[index] = index;
  filled();
  return 0;
}
