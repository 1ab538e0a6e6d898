/* Rows of every integer type, for conditions. The first are harmless, and make the breakpoint hot. */
#include <string.h>

enum { WARM = 280, ROWS = 400 };

struct row {
  signed char c;
  unsigned char uc;
  short s;
  int i;
  unsigned u;
  long l;
  unsigned long ul;
  int low : 5;
  unsigned high : 13;
  struct row *next;
} rows[ROWS];

volatile long sink;

__attribute__((noipa)) void probe(const struct row *r, int n, long a, unsigned b, short d) {
  sink = r->l + n + a + b + d;
}

static unsigned long roll(void) {
  static unsigned long state = 1;
  static const long edges[] = {1, -1, 2, 63, 64, 127, -128, 1L << 31, -(1L << 31), 1UL << 63};
  state = state * 6364136223846793005 + 1442695040888963407;
  return state >> 62 ? (state >> 30) * state : (unsigned long)edges[(state >> 33) % 10];
}

int main(void) {
  for (int n = 0; n < ROWS; n++) {
    struct row *r = &rows[n];
    if (n < WARM) *r = (struct row){3, 3, 3, 3, 3, 3, 3, 3, 3, r};
    else *r = (struct row){roll(), roll(), roll(), roll(), roll(), roll(), roll(), roll(), roll(), r - 1};
    probe(r, n, n < WARM ? 3 : roll(), n < WARM ? 3 : roll(), n < WARM ? 3 : roll());
  }
}
