#include <stdlib.h>

struct block { char bytes[4096]; };

struct block *block;
long *totals, calls;

void add(int number) { totals[number % 64] += number + calls++; }

void work(int rounds) {
  for (int number = 0; number < rounds; number++) add(number);
  block->bytes[2000] = 1;
}

int main(int count, char **words) {
  block = calloc(1, sizeof *block);
  totals = calloc(1 << 20, 1);
  work(count > 1 ? atoi(words[1]) : 0);
  return 0;
}
