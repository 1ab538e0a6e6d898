/* Crashes in a second thread, or with an argument in the vDSO. It maps the file "mapped" of its directory. */
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#ifndef BUILD
#define BUILD 1
#endif

int build = BUILD;
int counter = 1;
const char constant[] = "left in the file";
__thread int own = 5;
char *heap, *mapped, *secret;
volatile int ready;

static void crash(int *where, double weight) {
  *where = (int)weight;
}

static void *work(void *where) {
  own = 22;
  while (!ready) {}
  crash(where, 2.5);
  return 0;
}

int main(int argc, char **argv) {
  pthread_t thread;
  (void)argv;
  counter = 42;
  own = 11;
  heap = strdup("on the heap");
  mapped = mmap(0, 4096, PROT_READ, MAP_PRIVATE, open("mapped", O_RDONLY), 0);
  secret = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  strcpy(secret, "not for cores");
  madvise(secret, 4096, MADV_DONTDUMP);
  if (argc > 1) time((time_t *)8);
  pthread_create(&thread, 0, work, (void *)16);
  for (;;) ready = 1;
}
