#include <stdlib.h>
#include <unistd.h>

int total;

static int add(int amount) {
  total += amount;
  return total;
}

int main(int argc, char **argv) {
  for (int amount = 1; amount <= 3; amount++)
    add(amount);
  while (argc > 1 && argv[1][0] == 'w')
    pause();
  return argc > 1 ? atoi(argv[1]) : 0;
}
