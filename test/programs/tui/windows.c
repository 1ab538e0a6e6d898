/* For the text interface: things to fold, output that would wreck a screen, and a question. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct point {
  int x, y;
};

struct shape {
  const char *name;
  struct point corners[2];
  struct shape *next;
};

static int area(struct shape *shape) {
  int width = shape->corners[1].x - shape->corners[0].x;
  int height = shape->corners[1].y - shape->corners[0].y;
  return width * height;
}

static void converse(void) {
  char name[32] = "";
  printf("\033[2J\033[H\033[31mname?\033[0m ");
  fflush(stdout);
  if (scanf("%31s", name) == 1) printf("hello %s, terminal %d\n", name, isatty(0));
}

int main(int count, char **words) {
  struct shape box = {"box\033[2J 漢字", {{1, 2}, {4, 6}}, 0};
  int total = 0;
  total += area(&box);
  total += area(&box);
  printf("total %d\n", total);
  if (count > 1 && strcmp(words[1], "ask") == 0) converse();
  if (count > 1 && strcmp(words[1], "spin") == 0) for (;;) total++;
  return 0;
}
