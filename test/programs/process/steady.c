/* A service that checks its own arithmetic in two threads, and says so at every beat. Its terminal is made raw. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <termios.h>
#include <unistd.h>

struct tally {
  long count, sum;
};

struct tally *watched;

void add(struct tally *tally) { tally->sum += ++tally->count; }

int slow(int microseconds) { return usleep(microseconds) + 1; }

void beat(void) {
  if (!isatty(1) && write(1, "beat\n", 5) < 0) exit(0);
}

static void *work(void *is_first) {
  for (;;) {
    struct tally tally = {0, 0};
    while (tally.count < 1000) add(&tally);
    if (tally.sum != 500500) abort();
    if (is_first) beat();
    usleep(2000);
  }
}

int main(void) {
  struct termios modes;
  pthread_t second;
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  if (tcgetattr(0, &modes) == 0) {
    modes.c_lflag &= ~(ICANON | ECHO);
    tcsetattr(0, TCSANOW, &modes);
  }
  watched = aligned_alloc(4096, 4096);
  watched->count = 0;
  pthread_create(&second, NULL, work, NULL);
  work(&second);
}
