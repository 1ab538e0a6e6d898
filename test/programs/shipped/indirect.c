#include <stdio.h>

static int twice(int number) {
  return 2 * number;
}

static int (*choose(void))(int) {
  return twice;
}

int scale(int) __attribute__((ifunc("choose")));

int main(void) {
  printf("%d\n", scale(21));
  return scale(0);
}
