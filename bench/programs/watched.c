#include <stdlib.h>

struct block { char bytes[4096]; };

struct block *block;
long *totals;

void add(int number) { totals[number % 64] += number; }

void work(void) {
  for (int number = 0; number < 10000; number++) add(number);
  block->bytes[2000] = 1;
}

int main(void) {
  block = calloc(1, sizeof *block);
  totals = calloc(1 << 20, 1);
  work();
  return 0;
}
