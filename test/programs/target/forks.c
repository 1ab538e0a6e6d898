/* Children that run through the parent's breakpoints. Exits with the child's status. */
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void visit(void) {}

__asm__(".globl raw_fork, at_fork\n"
        "raw_fork: mov $57, %eax\n"
        "at_fork: syscall; ret\n");
int raw_fork(void);

int main(int count, char **words) {
  int child = !strcmp(words[1], "vfork") ? vfork() : raw_fork();
  visit();
  if (child == 0) {
    if (count > 2) execl(words[2], words[2], NULL);
    _exit(7);
  }
  int status;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 100 + WTERMSIG(status);
}
