/* Prints how it was started, and has some known places and values. */
#include <dirent.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char message[] = "a $#*} message";
char big[300000];
volatile long counter;

void tick(void) { counter++; }

__asm__(".globl straight, straight_end, own_trap, after_own_trap, fill, at_rep, after_rep, fault, spin\n"
        "straight: nop; nop; nop\n"
        "straight_end: ret\n"
        "own_trap: int3\n"
        "after_own_trap: ret\n"
        "fill: lea big(%rip), %rdi; mov $300000, %ecx; mov $7, %al\n"
        "at_rep: rep stosb\n"
        "after_rep: ret\n"
        "fault: mov 0, %rax\n"
        "spin: jmp spin\n");
void straight(void), own_trap(void), fill(void), fault(void), spin(void);

static void describe(int count, char **words) {
  char folder[4096];
  for (int index = 2; index < count; index++) printf("[%s]", words[index]);
  printf("\n%s\n%s\n", getenv("GREETING"), getcwd(folder, sizeof folder));
  int strays = 0, odd_signals = 0;
  for (int descriptor = 3; descriptor < 1024; descriptor++) strays += fcntl(descriptor, F_GETFD) >= 0;
  sigset_t mask;
  sigprocmask(SIG_SETMASK, NULL, &mask);
  for (int number = 1; number < 32; number++) {
    struct sigaction action;
    sigaction(number, NULL, &action);
    odd_signals += action.sa_handler != SIG_DFL || sigismember(&mask, number);
  }
  printf("strays %d, odd signals %d, own group %d, non-blocking %d\n", strays, odd_signals,
         getpgrp() == getpid(), !!((fcntl(0, F_GETFL) | fcntl(2, F_GETFL)) & O_NONBLOCK));
}

int main(int count, char **words) {
  const char *mode = count > 1 ? words[1] : "";
  if (!strcmp(mode, "describe")) describe(count, words);
  if (!strcmp(mode, "trap")) own_trap();
  if (!strcmp(mode, "fault")) fault();
  if (!strcmp(mode, "spin")) spin();
  if (!strcmp(mode, "stop")) raise(SIGSTOP);
  if (!strcmp(mode, "deaf")) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    for (;;) pause();
  }
  fill();
  straight();
  for (int turn = 0; turn < 3; turn++) tick();
  return counter;
}
