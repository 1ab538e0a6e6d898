#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pair {
  long left;
  double right;
};

struct block {
  int cells[9];
};

volatile int sink;

static inline __attribute__((always_inline)) int square(int side) {
  sink = side;
  return side * side;
}

__attribute__((noinline)) int factorial(int n) {
  if (n <= 1)
    return 1;
  int rest = factorial(n - 1);
  sink = rest;
  return n * rest;
}

__attribute__((noinline)) struct pair make_pair(long left, double right) {
  struct pair pair = {left, right};
  return pair;
}

__attribute__((noinline)) struct block make_block(int seed) {
  struct block block = {{seed, seed + 1}};
  return block;
}

__attribute__((noinline)) int leaf(int value) {
  sink = value;
  sink = 0;
  return sink;
}

__attribute__((noinline)) int middle(int value) {
  return leaf(value + 1);
}

int main(int argc, char **argv) {
  int total = 0;
  for (int i = 0; i < 3; i++)
    total += square(i + argc);
  total += factorial(4 + argc);
  struct pair pair = make_pair(total, 0.5);
  struct block block = make_block(argc);
  total += middle(6);
  total += strlen(argv[0]) > 0;
  if (argc > 2)
    goto done;
  printf("%d %ld %d\n", total, pair.left, block.cells[1]);
  fflush(stdout);
done:
  if (argc == 2)
    abort();
  return total & 7;
}
