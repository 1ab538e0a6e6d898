/* Catches its own fault, with raw system calls. */
#if defined __aarch64__
#define CALL "mov x8, #134; mov x0, #11; mov x1, %0; mov x2, #0; mov x3, #8; svc #0" : : "r"(action) : "x0", "x1", "x2", "x3", "x8"
#elif defined __arm__
#define CALL "push {r7}; mov r7, #174; mov r0, #11; mov r1, %0; mov r2, #0; mov r3, #8; svc #0; pop {r7}" : : "r"(action) : "r0", "r1", "r2", "r3"
#elif defined __riscv
#define CALL "li a7, 134; li a0, 11; mv a1, %0; li a2, 0; li a3, 8; ecall" : : "r"(action) : "a0", "a1", "a2", "a3", "a7"
#else
#define CALL "int $0x80" : : "a"(174), "b"(11), "c"(action), "d"(0), "S"(8)
#endif

void handler(int number) {
  for (;;) (void)number;
}

void *action[8] = {handler};

int fault(volatile int *at) {
  return *at;
}

int main(void) {
  __asm__ volatile(CALL);
  return fault(0);
}

void _start(void) {
  main();
}
