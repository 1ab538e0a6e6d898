/* Loops to stop in, step through and print from. The argument is how many times they go round. */
#include <stdio.h>
#include <stdlib.h>

struct item {
  int id;
  long weight;
};

static long total;

void visit(const struct item *item) { total += item->weight; }

int main(int count, char **words) {
  int rounds = count > 1 ? atoi(words[1]) : 0;
  struct item item = {0, 2};
  for (item.id = 0; item.id <= rounds; item.id++) visit(&item);
  printf("total %ld\n", total);
  return 0;
}
