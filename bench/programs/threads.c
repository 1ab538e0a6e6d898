#include <pthread.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { THREADS = 1000 };

static pthread_barrier_t everyone;

static void *idle(void *unused) {
  pthread_barrier_wait(&everyone);
  for (;;) pause();
  return unused;
}

int main(void) {
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  pthread_barrier_init(&everyone, NULL, THREADS);
  pthread_t thread;
  for (int count = 1; count < THREADS; count++) pthread_create(&thread, NULL, idle, NULL);
  pthread_barrier_wait(&everyone);
  usleep(200000);
  puts("ready");
  fflush(stdout);
  for (;;) pause();
}
