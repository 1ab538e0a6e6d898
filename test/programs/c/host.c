#include <dlfcn.h>

int main(int argc, char **argv) {
  int total = 0;
  for (int round = 0; argc > 1 && round < 2; round++) {
    void *library = dlopen(argv[1], RTLD_NOW);
    int (*run)(int) = dlsym(library, "plugin_run");
    total += run(round + 1);
    dlclose(library);
  }
  return total;
}
