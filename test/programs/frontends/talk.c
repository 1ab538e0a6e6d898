/* Does what its first argument says, to show what it was given and who has the terminal. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* A comment that goes on
   for int lines. */
static void echo_line(void) {
  char line[100];
  size_t length = 0;
  puts("listening");
  fflush(stdout);
  while (length < sizeof line && read(0, &line[length], 1) == 1 && line[length] != '\n') length++;
  printf("heard <%.*s>\n", (int)length, line);
}

static void spin(void) {
  printf("spinning as %d\n", getpid());
  fflush(stdout);
  for (;;) pause();
}

int main(int count, char **words) {
  const char *mode = count > 1 ? words[1] : "";
  if (!strcmp(mode, "listen")) echo_line();
  else if (!strcmp(mode, "spin")) spin();
  else for (int index = 1; index < count; index++) printf("<%s>\n", words[index]);
  return count - 1;
}
