/* Many threads go through one function while real-time signals, which the kernel queues, rain on them. */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { THREADS = 64, CALLS = 100000, SIGNALS = 5000 };

static atomic_int claimed, calls, handled;

__attribute__((noinline)) void tick(void) {
  calls++;
}

static void handler(int signal) {
  handled += signal == SIGRTMIN + 2 || signal == SIGRTMIN + 3;
}

static void *work(void *unused) {
  while (claimed++ < CALLS) tick();
  while (handled < SIGNALS) usleep(1000);
  return unused;
}

int main(void) {
  pthread_t threads[THREADS];
  signal(SIGRTMIN + 2, handler);
  signal(SIGRTMIN + 3, handler);
  for (int index = 0; index < THREADS; index++) pthread_create(&threads[index], NULL, work, NULL);
  for (int sent = 0; sent < SIGNALS; sent++) {
    while (calls < sent * (CALLS / SIGNALS)) usleep(200);
    while (pthread_kill(threads[sent % THREADS], SIGRTMIN + 2 + sent % 2) != 0) usleep(200);
  }
  for (int index = 0; index < THREADS; index++) pthread_join(threads[index], NULL);
  printf("calls %d, signals %d\n", calls, handled);
  return 0;
}
