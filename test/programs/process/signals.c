#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

volatile int handled;
static jmp_buf back;

static void handler(int signal) {
  handled += signal;
}

static void leap(void) {
  longjmp(back, 1);
}

int main(int argc, char **argv) {
  static char other_stack[65536];
  sigaltstack(&(stack_t){.ss_sp = other_stack, .ss_size = sizeof other_stack}, NULL);
  struct sigaction action = {.sa_handler = handler, .sa_flags = SA_ONSTACK};
  sigaction(SIGUSR1, &action, NULL);
  sigaction(SIGUSR2, &action, NULL);
  sigaction(SIGALRM, &action, NULL);
  kill(getpid(), SIGUSR1);
  if (setjmp(back) == 0)
    leap();
  if (argc > 1)
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 2000}, {0, 2000}}, NULL);
  for (int spin = 0; spin < 2000; spin++) handled |= 0;
  if (argc > 2)
    *(int *)(long)argc = 0;
  return handled != 0 && argv;
}
