#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

struct point {
  int x, y;
};

int squares[100000];
int total;
volatile int spinning = 1;

int add(int amount) {
  total += amount; /* in add */
  return total;
}

void spin(void) {
  /* Lets a debugger that is not its parent attach. */
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
  puts("spinning");
  fflush(stdout);
  while (spinning) usleep(1000); /* in spin */
}

int main(int argc, char **argv) {
  const char *mode = argc > 1 ? argv[1] : "";
  struct point corner = {3, 4};
  char line[64] = "";
  for (int i = 0; i < 2000; i++) squares[i] = i * i;
  if (strcmp(mode, "spin") == 0) spin();
  if (strcmp(mode, "crash") == 0) *(volatile int *)0 = 1; /* crash */
  if (strcmp(mode, "echo") == 0 && fgets(line, sizeof line, stdin))
    printf("%s|%s|%sContent-Length: 2\n\n{} \xc3\xa9\n", argv[2], getenv("GREETING"), line);
  for (int i = 1; i <= 5; i++) {
    add(i); /* call */
    corner.y++;
  }
  return total + corner.x; /* last */
}
