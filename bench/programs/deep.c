/* A stack of as many frames as the argument says. */
#include <stdlib.h>
#include <sys/resource.h>

void bottom(void) { exit(0); }

int descend(int depth) {
  if (depth == 0) bottom();
  return depth < 0 ? 0 : descend(depth - 1) + depth;
}

int main(int count, char **words) {
  setrlimit(RLIMIT_STACK, &(struct rlimit){1 << 26, 1 << 26});
  return count > 1 ? descend(atoi(words[1]) - 3) : 1;
}
