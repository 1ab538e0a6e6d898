#include "ledger.h"

struct account savings = {"bea", 250, OPEN, 0};
struct account current = {"ann", 4000, OPEN, &savings};

int main(int argc, char **argv) {
  (void)argv;
  struct pair bounds = {argc * 100, 5000};
  long total = audit(&current, bounds) + fee(argc);
  savings.state = FROZEN;
  return post(&savings, total) > 0;
}
