/* Calls one function with many different arguments, for tracepoints and conditions to look at. */
#include <limits.h>

struct node {
  signed small : 5;
  unsigned wide : 19;
  short numbers[4];
  struct node *next;
};

struct node last = {-3, 300000, {1, -2, 3, -4}, 0}, first = {7, 9, {5, 6, -7, 8}, &last};
const char *title = "samples";
long total;

__attribute__((noinline)) void visit(int i, unsigned u, long l, unsigned long ul, signed char c, struct node *n) {
  int twice = (int)(2 * u);
  total += (long)(i ^ twice ^ l ^ ul ^ c ^ n->small) & 255;
}

void done(void) {}

int main(void) {
  static const long edges[] = {0, 1, -1, 2, 31, 200, INT_MAX, INT_MIN, LONG_MAX, LONG_MIN, -77};
  for (int round = 0; round < 11; round++) {
    long one = edges[round], other = edges[(round * 3 + 1) % 11];
    visit((int)one, (unsigned)other, other, (unsigned long)one, (signed char)one, round % 2 ? &first : &last);
  }
  done();
  return 0;
}
