#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int in_child(void) {
  return 7;
}

int in_parent(pid_t child) {
  int status;
  waitpid(child, &status, 0);
  return WEXITSTATUS(status);
}

int main(int argc, char **argv) {
  if (argc < 2) return in_child();
  pid_t child = strcmp(argv[1], "vfork") == 0 ? vfork() : fork();
  if (child == 0) {
    execl(argv[0], argv[0], NULL);
    _exit(1);
  }
  return in_parent(child);
}
