/* Turns echo off, and tells whether it has the terminal at first and after each SIGINT stop. */
#include <signal.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

int main(int count, char **words) {
  sigset_t interrupt;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  if (count > 1) sigprocmask(SIG_BLOCK, &interrupt, NULL);
  struct termios modes;
  tcgetattr(0, &modes);
  modes.c_lflag &= ~ECHO;
  tcsetattr(0, TCSANOW, &modes);
  printf("waiting\n");
  int typed = getchar();
  sigprocmask(SIG_UNBLOCK, &interrupt, NULL);
  tcgetattr(0, &modes);
  printf("program: read %c, echo %d, foreground %d\n", typed, !!(modes.c_lflag & ECHO), tcgetpgrp(0) == getpid());
  return 0;
}
