/* Blocks, loops, inlining, tail calls and cold code. Linked with other.c. */
#include <stdio.h>
#include <stdlib.h>

extern volatile int sink;
extern int other(int value);
#include "calls.h"

static int shared = 1;
__thread int per_thread = 5;

__attribute__((noinline)) int forward(int value) { return other(value + 1); }

__attribute__((noinline)) int work(int count, int limit) {
  int total = 0;
  for (int index = 0; index < count; index++) total += clamp(forward(index), limit);
  {
    {
      int alpha = sink, beta = sink, gamma = sink, delta = sink, dX = sink, a__zeta = sink;
      total += alpha + beta + gamma + delta + dX + a__zeta;
    }
  }
  if (total == -12345) goto failed;
  return total + shared++;
failed:
  /* gcc moves this call to a cold part. */
  abort();
}

int main(int count, char **words) {
  printf("%s %d\n", words[0], work(clamp(count, 3), per_thread));
  return 0;
}

#line 40 "grammar.y"
int generated(void) { return sink; }
