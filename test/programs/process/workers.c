#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

__thread int own = -1;
static pthread_barrier_t everyone;

static void ready(void) {}

int twice(int value) {
  return 2 * value + own;
}

static void *work(void *argument) {
  own = (int)(long)argument;
  errno = own + 10;
  pthread_barrier_wait(&everyone);
  for (;;) pause();
}

int main(void) {
  pthread_barrier_init(&everyone, NULL, 4);
  for (long index = 1; index <= 3; index++) {
    pthread_t thread;
    char name[16];
    pthread_create(&thread, NULL, work, (void *)index);
    snprintf(name, sizeof name, "worker-%ld", index);
    pthread_setname_np(thread, name);
  }
  pthread_barrier_wait(&everyone);
  usleep(100000);
  ready();
  return 0;
}
