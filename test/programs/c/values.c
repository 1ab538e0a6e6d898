#include <complex.h>
#include <stdbool.h>
#include <stdint.h>
#include <wchar.h>

enum colour { RED, GREEN = 5, BLUE, NONE = -1 };
enum access { READ = 1, WRITE = 2, EXECUTE = 4 };
typedef unsigned long length;
typedef length size;
typedef int (*comparison)(const void *, const void *);
typedef int four_ints __attribute__((vector_size(16)));

struct bits {
  unsigned flag : 1;
  int small : 3;
  unsigned long wide : 40;
  enum colour colour : 4;
};

struct node {
  int id;
  char name[8];
  union {
    int whole;
    unsigned char parts[4];
  };
  struct {
    short x, y;
  } place;
  struct node *next;
  comparison compare;
};

struct packet {
  size count;
  char data[];
};

char letter = 'g';
signed char minus = -3;
unsigned char byte = 200;
short half = -1234;
unsigned short unsigned_half = 65000;
int number = -42;
unsigned natural = 4000000000u;
long big = -5000000000;
unsigned long huge = 18446744073709551615ul;
unsigned __int128 enormous = (unsigned __int128)1 << 100;
bool yes = true;
float third = 1.0f / 3;
double pi = 3.141592653589793;
long double tiny = 1e-4000L;
double complex turn = 1.5 + 2 * I;
enum colour colour = BLUE;
enum access access = READ | EXECUTE;
size total = 7;
const char *greeting = "hello\t\"world\"\n\033\377";
const volatile int fixed = 9;
char *const nowhere;
char buffer[64] = "short";
char accents[] = "na\xc3\xafve";
wchar_t wide[] = L"wide";
int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
int runs[300] = {1, 1, 2};
int (*row)[3] = grid + 1;
four_ints lanes = {1, 2, 3, 4};
struct bits bits = {1, -2, 1ul << 39, GREEN};
struct packet packet = {3, "abc"};

static int by_id(const void *left, const void *right) {
  return ((const struct node *)left)->id - ((const struct node *)right)->id;
}

struct node last = {2, "last", {0x01020304}, {3, 4}, 0, by_id};
struct node first = {1, "first", {7}, {1, 2}, &last, 0};

int sum(int count) {
  static int calls;
  int items[count];
  int result = 0;
  for (int index = 0; index < count; index++) {
    int doubled = index * 2;
    items[index] = doubled;
    result += doubled;
  }
  calls++;
  return result + items[0]; /* filled */
}

int main(void) {
  int outer = 11;
  return sum(4) + outer - 23;
}
