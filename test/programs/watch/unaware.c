/* Does what page protection could disturb. Each part returns zero if all was as without a debugger. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct { char text[8]; int watched, neighbour; } *page;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
volatile int faults, signals;
__thread int own;
int ends[2];

int reads(void) {
  pipe(ends);
  write(ends[1], "hello", 5);
  return read(ends[0], page->text, 8) != 5;
}

void on_fault(int number, siginfo_t *info, void *context) {
  faults += info->si_addr == &page->watched;
  mprotect(page, 4096, PROT_READ | PROT_WRITE);
  page->neighbour++;
}

int protects(void) {
  sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO}, NULL);
  for (int round = 0; round < 2; round++) {
    mprotect(page, 4096, PROT_READ);
    page->watched++;
  }
  return faults != 2;
}

void on_signal(int number) { signals++; }

int takes_signals(void) {
  int local = 0;
  sigset_t all, none;
  signal(SIGALRM, on_signal);
  raise(SIGALRM); /* local is set */
  sigfillset(&all);
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &all, NULL);
  ualarm(20000, 0);
  sigsuspend(&none);
  local = 7;
  sigprocmask(SIG_SETMASK, &none, &all);
  return signals != 2 || !sigismember(&all, SIGSEGV);
}

int forks(void) {
  int first, second;
  if (fork() == 0) _exit(page->watched++);
  wait(&first);
  if (vfork() == 0) _exit(page->neighbour++);
  wait(&second);
  page->watched = 3;
  return first || second;
}

void *work(void *unused) {
  for (int round = 0; round < 50; round++) {
    pthread_mutex_lock(&lock);
    page->watched++;
    pthread_mutex_unlock(&lock);
    __sync_fetch_and_add(&page->neighbour, 1);
    if (round % 10 == 0) getppid();
  }
  return NULL;
}

int threads(void) {
  pthread_t workers[4];
  for (int index = 0; index < 4; index++) pthread_create(&workers[index], NULL, work, NULL);
  for (int index = 0; index < 4; index++) pthread_join(workers[index], NULL);
  return page->watched != 200 || page->neighbour != 200;
}

int thread_data(void) {
  usleep(1000);
  own = 4;
  return 0;
}

int serves(void) {
  while (!page->text[0]) {
    page->neighbour++;
    usleep(1000);
  }
  return 0;
}

int main(int count, char **arguments) {
  int (*parts[])(void) = {reads, protects, takes_signals, forks, threads, thread_data, serves};
  page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return parts[arguments[1][0] - '0'](); /* page is set */
}
