/* Does much at one place, in the ways that could show up a patch there. The argument says which. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#define KEPT __attribute__((noipa))

struct item {
  long id;
  const char *name;
};

long total, strange;

KEPT void visit(const struct item *item) {
  if (item) __atomic_add_fetch(&total, item->id, __ATOMIC_RELAXED);
}

KEPT void *count_to(void *last) {
  for (struct item item = {0, "item"}; item.id < (long)last; item.id++) visit(&item);
  return NULL;
}

/* Sets flags, scratch registers and the red zone, passes `delicate`, and counts what has changed. */
KEPT static void check_state(long round) {
  long changed;
  __asm__ volatile("mov %1, %%rax; mov %1, %%rcx; mov %1, %%rdx; mov %1, -128(%%rsp); shl $56, %%rdx\n"
                   "add %%rdx, %%rdx; pushf; pop %%r8\n"
                   ".globl delicate; delicate: nop; nop; xchg %%ax, %%ax; nop\n"
                   "pushf; pop %0; xor %%r8, %0; xor %1, %%rax; xor %1, %%rcx; or %%rax, %0; or %%rcx, %0\n"
                   "mov -128(%%rsp), %%rax; xor %1, %%rax; or %%rax, %0; mov %1, %%rax; shl $57, %%rax\n"
                   "xor %%rdx, %%rax; or %%rax, %0"
                   : "=&S"(changed)
                   : "D"(round)
                   : "rax", "rcx", "rdx", "r8", "cc", "memory");
  strange += changed != 0;
  getpid();
}

static void on_alarm(int signal, siginfo_t *info, void *context) {
  Dl_info place;
  strange += signal != info->si_signo || !dladdr((void *)((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP], &place);
}

static void start_timer(void) {
  sigaction(SIGALRM, &(struct sigaction){.sa_sigaction = on_alarm, .sa_flags = SA_SIGINFO | SA_RESTART}, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
}

static int mappings(void) {
  FILE *maps = fopen("/proc/self/maps", "r");
  char line[512];
  int unnamed = 0;
  while (fgets(line, sizeof line, maps)) unnamed += strstr(line, "r-xp 00000000 00:00 0 \n") != NULL;
  fclose(maps);
  return unnamed;
}

static void in_threads(long last) {
  pthread_t threads[3];
  for (int each = 0; each < 3; each++) pthread_create(&threads[each], NULL, count_to, (void *)last);
  for (int each = 0; each < 3; each++) pthread_join(threads[each], NULL);
}

static void in_child(void) {
  int status;
  if (fork() == 0) {
    count_to((void *)9000);
    _exit(mappings());
  }
  wait(&status);
  printf("child %d\n", status);
}

static jmp_buf back;

KEPT static int nested(int depth) {
  int sum = 0;
  for (int round = 0; round < (depth ? 200 : 2); round++) sum += depth ? nested(depth - 1) : round;
  return sum;
}

KEPT static void leap(int round) {
  if (round == 150) longjmp(back, 1);
}

static void loops(void) {
  for (int round = 0; round < 300; round++) total += nested(0);
  nested(1);
  if (!setjmp(back))
    for (int round = 0;; round++) leap(round);
  for (volatile long round = 0; round < 300; round++) total++;
  puts("looped");
}

int main(int count, char **words) {
  const char *mode = count > 1 ? words[1] : "";
  setvbuf(stdout, NULL, _IONBF, 0);
  if (strstr(mode, "loops")) loops();
  if (strstr(mode, "timer")) start_timer();
  if (strstr(mode, "state"))
    for (long round = 0; round < 20000; round++) check_state(round);
  if (strstr(mode, "threads")) in_threads(5000);
  if (strstr(mode, "long")) count_to((void *)20000000);
  count_to((void *)1000);
  printf("patches %d\n", mappings());
  if (strstr(mode, "null")) visit(NULL);
  if (strstr(mode, "wild")) visit((struct item *)0x123456789000);
  if (strstr(mode, "fork")) in_child();
  count_to((void *)2);
  printf("total %ld, strange %ld\n", total, strange);
  while (strstr(mode, "forever")) {
    count_to((void *)1000000);
    printf("patches %d\n", mappings());
  }
}
