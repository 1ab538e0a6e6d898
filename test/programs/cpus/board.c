/* An image for the MPS2 boards, whose Cortex-M starts from the table at address 0. */
volatile int ticks;

void count(int by) {
  ticks += by;
}

void on_call(void) {
  count(2);
}

void ask(int n) {
  __asm__ volatile("svc 0");
  ticks += n;
}

/* As a task of an operating system does, it runs on the process stack. */
void task(void) {
  ask(7);
  for (;;) {}
}

void reset(void) {
  ask(5);
  __asm__ volatile("msr psp, %0; msr control, %1; isb" : : "r"(0x20002004), "r"(2));
  task();
}

__attribute__((section(".vectors"), used)) void (*const vectors[16])(void) = {
    [0] = (void (*)(void))0x20004000, [1] = reset, [11] = on_call};
