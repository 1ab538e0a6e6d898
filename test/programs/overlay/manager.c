/* Two overlays take turns in one page. The kernel ignores load addresses, so main first puts each in its place. */
#include <elf.h>
#include <fcntl.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

enum { RUNS_AT = 0x10000000, KEPT_AT = 0x10100000, PAGE = 0x1000 };

int red(int), blue(int);
unsigned long _ovly_table[2][4] = {{RUNS_AT, PAGE, KEPT_AT, 0}, {RUNS_AT, PAGE, KEPT_AT + PAGE, 0}};
int _novlys = 2;

#ifdef NOTIFY
void _ovly_debug_event(void) {}
#endif

static void map(int number) {
  memcpy((void *)RUNS_AT, (void *)_ovly_table[number][2], PAGE);
  _ovly_table[number][3] = 1;
  _ovly_table[!number][3] = 0;
#ifdef NOTIFY
  _ovly_debug_event();
#endif
}

__attribute__((constructor)) static void load(void) {
  const Elf64_Phdr *segments = (void *)getauxval(AT_PHDR);
  int file = open("/proc/self/exe", O_RDONLY);
  mmap((void *)RUNS_AT, KEPT_AT - RUNS_AT + 2 * PAGE, PROT_READ | PROT_WRITE | PROT_EXEC,
       MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  for (unsigned index = 0; index < getauxval(AT_PHNUM); index++) {
    const Elf64_Phdr *each = &segments[index];
    if (each->p_vaddr == RUNS_AT) pread(file, (void *)each->p_paddr, each->p_filesz, each->p_offset);
  }
}

int main(void) {
  int sum = 0;
  for (int round = 0; round < 2; round++) {
    map(0);
    sum += red(1);
    map(1);
    sum += blue(2);
  }
  return sum;
}
