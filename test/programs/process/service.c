/* Answers each line of its input, as a service that somebody attaches to. */
#include <stdio.h>
#include <sys/prctl.h>

int served;

void serve(void) {
  printf("%d\n", ++served);
  fflush(stdout);
}

int main(void) {
  char line[64];
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  serve();
  while (fgets(line, sizeof line, stdin)) serve();
  return 0;
}
