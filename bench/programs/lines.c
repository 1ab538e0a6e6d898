/* A loop to hold a key down in. Each line is a new picture. */
struct state {
  long sum, rounds;
  int recent[4];
};

int main(void) {
  struct state state = {0};
  for (int round = 0; round < 1000000; round++) {
    state.sum += round;
    state.recent[round % 4] = round;
    state.rounds++;
  }
  return 0;
}
