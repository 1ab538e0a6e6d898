/* A stack of as many frames as the argument says. Each is 16 bytes, so that 500,000 fit. */
#include <stdlib.h>

void bottom(void) { exit(0); }

__attribute__((optimize("O1"), noipa)) int descend(int depth) {
  if (depth == 0) bottom();
  return descend(depth - 1) + depth;
}

int main(int count, char **words) { return count > 1 ? descend(atoi(words[1]) - 3) : 1; }
