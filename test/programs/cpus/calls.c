/* Needs no C library, so that clang alone builds it for any CPU. */
struct pair { int a, b; };
struct small { char c; short s; };
struct floats { float x, y; };
struct mixed { float f; int i; };
struct big { long long v[5]; };

struct pair pair = {3, 4};
struct small small = {'a', -2};
struct floats floats = {1.5f, 2.5f};
struct mixed mixed = {0.25f, 7};
struct big big = {{1, 2, 3, 4, 5}};
volatile int counter;

int many(int a, signed char b, short c, int d, int e, int f, int g, int h, int i, int j) {
  return a + b + c + d + e + f + g + h + i * 100 + j * 1000;
}
long long wide(int a, long long b, int c, long long d) { return a + b + c + d; }
double pick(int which, float a, double b, float c) { return which ? b : which + 1 ? c : a; }
float second(float a, float b) { return a ? b : a; }
struct pair swap(struct pair p) { return (struct pair){p.b, p.a}; }
struct small same_small(struct small s) { return s; }
struct floats flip(struct floats p) { return (struct floats){p.y, p.x}; }
struct mixed bump(struct mixed m) { m.i++; return m; }
struct big grow(int n, struct big b) { b.v[4] += n; return b; }
int apply(int (*f)(int), int n) { return f(n); }
void *memcpy(void *to, const void *from, __SIZE_TYPE__ n) {
  while (n--) ((char *)to)[n] = ((const char *)from)[n];
  return to;
}
#ifdef __arm__
void __aeabi_memcpy(void *to, const void *from, __SIZE_TYPE__ n) { memcpy(to, from, n); }
void __aeabi_unwind_cpp_pr0(void) {}
void __aeabi_unwind_cpp_pr1(void) {}
#endif

int leaf(int n) {
  counter += n;
  return n * 2;
}

int depth(int n) {
  volatile char room[600];
  room[0] = n;
  if (n == 0)
    return leaf(21);
  return depth(n - 1) + room[0];
}

int main(void) {
  counter = depth(2);
  pair = swap(pair);
  floats = flip(floats);
  counter = pick(1, 1, 2.5, 3);
  counter = leaf(1);
  return counter;
}

void _start(void) {
  main();
  __builtin_trap();
}
