/* Stores of every kind and width beside a watched word. It prints a digest of their results and flags. */
#include <stdint.h>
#include <stdio.h>

struct {
  uint64_t watched, cells[40];
} page __attribute__((aligned(4096)));

static uint64_t digest, state = 1;

static uint64_t random_word(void) {
  static const uint64_t edges[] = {0, 1, -1, 0x7f, 0x80, 0x7fff, 0x8000, INT32_MAX, 1u << 31, INT64_MAX, 1ul << 63};
  state = state * 6364136223846793005u + 1442695040888963407u;
  return state >> 63 ? state : edges[(state >> 32) % 11];
}

/* AF is undefined after a bitwise operation. The flags are set first, since some instructions keep them. */
#define TRY(text, flags_shown)                                                                            \
  do {                                                                                                    \
    uint64_t flags;                                                                                       \
    register uint64_t other __asm__("r9");                                                                \
    page.cells[1] = page.cells[33] = random_word();                                                       \
    uint64_t word = random_word(), second = random_word();                                                \
    other = second;                                                                                       \
    __asm__ volatile("cmp %%rdx, %%r9\n" text "\nlea -128(%%rsp), %%rsp\npushf\npop %0\nlea 128(%%rsp), %%rsp" \
                     : "=a"(flags)                                                                        \
                     : "d"(word), "r"(other), "S"(word ^ second), "b"(&page.cells[1]), "c"(32L)           \
                     : "memory", "cc");                                                                   \
    digest = (digest * 31 + page.cells[1]) * 31 + page.cells[33] * 7 + (flags & (flags_shown));           \
  } while (0)

#define BINARY(name, shown)                                                                               \
  TRY(name "b %%dh, (%%rbx)", shown);                                                                     \
  TRY(name "b %%sil, 1(%%rbx)", shown);                                                                   \
  TRY(name "w %%r9w, 256(%%rbx)", shown);                                                                 \
  TRY(name "l %%edx, (%%rbx,%%rcx,8)", shown);                                                            \
  TRY(name "q %%r9, page+16(%%rip)", shown);                                                              \
  TRY(name "q %%rsi, (,%%rbx,1)", shown);                                                                 \
  TRY(name "l %%edx, 3(%%rbx)", shown);                                                                   \
  TRY(name "b $0x80, (%%rbx)", shown);                                                                    \
  TRY(name "w $0x1234, 2(%%rbx)", shown);                                                                 \
  TRY(name "l $-2, page+16(%%rip)", shown);                                                               \
  TRY(name "q $-0x12345678, -8(%%rbx,%%rcx,8)", shown)

#define UNARY(name)                                                                                       \
  TRY(name "b (%%rbx)", 0x8d5);                                                                           \
  TRY("lock " name "w (%%rbx)", 0x8d5);                                                                   \
  TRY(name "l (%%rbx)", 0x8d5);                                                                           \
  TRY("lock " name "q 256(%%rbx)", 0x8d5)

int main(void) {
  for (int round = 0; round < 30; round++) {
    BINARY("mov", 0x8d5);
    BINARY("add", 0x8d5);
    BINARY("sub", 0x8d5);
    BINARY("adc", 0x8d5);
    BINARY("and", 0x8c5);
    BINARY("or", 0x8c5);
    BINARY("xor", 0x8c5);
    UNARY("inc");
    UNARY("dec");
    UNARY("neg");
  }
  printf("digest %lx\n", digest + page.cells[32] + page.cells[2]);
  fflush(stdout);
  page.watched = 1;
}
