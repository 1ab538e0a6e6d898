#include "macros.h"
#define STRING(x) #x
#define QUOTE(x) STRING(x)
#define JOIN(a, b) a##b
#define SUM(first, ...) add(first, ##__VA_ARGS__)
#define ALL(items...) {items}
#define EMPTY
#define level (level + 1)
#undef level
#define LIMIT 10

int counter = 3;

int add(int a, int b) { return a + b; }

int main(void) {
  counter = SUM(counter, LIMIT);
#undef LIMIT
#define LIMIT 20
  counter += LIMIT;
#define counter (counter + 1)
  return 0;
}
