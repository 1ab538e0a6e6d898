/* Threads that race, block, exit and exec. */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

atomic_long hits, signals, signal_sum;
static int turns, channel[2];
static pthread_barrier_t barrier;

void hit(void) { hits++; }
void done(void) {}

__asm__(".globl raw_read, at_syscall\n"
        "raw_read: xor %eax, %eax\n"
        "at_syscall: syscall; ret\n");
long raw_read(long descriptor, void *bytes, long length);

static void on_signal(int number, siginfo_t *info, void *context) {
  signal_sum += info->si_value.sival_int;
  signals++;
}

static void *worker(void *unused) {
  pthread_setname_np(pthread_self(), "<it's é&>");
  pthread_barrier_wait(&barrier);
  for (int turn = 0; turn < turns; turn++) hit();
  pthread_barrier_wait(&barrier);
  return NULL;
}

static void race(int count, int signal_count) {
  pthread_t workers[count];
  sigaction(SIGRTMIN, &(struct sigaction){.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO}, NULL);
  pthread_barrier_init(&barrier, NULL, count + 1);
  for (int index = 0; index < count; index++) pthread_create(&workers[index], NULL, worker, NULL);
  pthread_barrier_wait(&barrier);
  for (int value = 1; value <= signal_count; value++) {
    pthread_sigqueue(workers[value % count], SIGRTMIN, (union sigval){value});
  }
  while (signals < signal_count) usleep(1000);
  pthread_barrier_wait(&barrier);
  for (int index = 0; index < count; index++) pthread_join(workers[index], NULL);
}

static void *writer(void *unused) {
  for (int turn = 0; turn < 20; turn++) {
    usleep(1000);
    hit();
  }
  write(channel[1], "x", 1);
  return NULL;
}

static void *survivor(void *leader) {
  pthread_join((pthread_t)leader, NULL);
  hit();
  exit(4);
}

static void *replacer(void *program) { return (void *)(long)execl(program, program, NULL); }

static void *hit_for_ever(void *unused) {
  for (;;) hit();
}

static void *spawner(void *depth) {
  pthread_t children[2];
  hit();
  for (int index = 0; depth && index < 2; index++) pthread_create(&children[index], NULL, spawner, depth - 1);
  for (int index = 0; depth && index < 2; index++) pthread_join(children[index], NULL);
  return NULL;
}

int main(int count, char **words) {
  const char *mode = words[1];
  pthread_t thread;
  if (!strcmp(mode, "race")) {
    turns = atoi(words[3]);
    race(atoi(words[2]), atoi(words[4]));
  } else if (!strcmp(mode, "block")) {
    char byte;
    pipe(channel);
    pthread_create(&thread, NULL, writer, NULL);
    return raw_read(channel[0], &byte, 1);
  } else if (!strcmp(mode, "orphan")) {
    pthread_create(&thread, NULL, survivor, (void *)pthread_self());
    pthread_exit(NULL);
  } else if (!strcmp(mode, "tree")) {
    spawner((void *)6);
  } else {
    for (int index = 0; index < 4; index++) pthread_create(&thread, NULL, hit_for_ever, NULL);
    while (hits < 20) usleep(100);
    if (!strcmp(mode, "exit")) exit(5);
    pthread_create(&thread, NULL, replacer, words[2]);
    for (;;) pause();
  }
  done();
  return 0;
}
