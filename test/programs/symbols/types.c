/* One of each kind of C type. It needs no library, so that it can be linked for any CPU. */
struct opaque;
typedef struct node {
  struct node *next;
  unsigned char small : 3;
  int negative : 7;
  unsigned long long wide : 40;
  union {
    short half;
    char bytes[2];
  };
  enum { INNER = 7 } inner;
  char tail[];
} node_t;

struct __attribute__((packed)) packed {
  char first : 7;
  int straddles : 30;
};

enum colour { RED = -1, GREEN, BLUE = 200 };
typedef float vector_t __attribute__((vector_size(16)));

node_t node;
struct packed packed;
struct opaque *opaque;
enum colour colour;
enum { HUGE = 0x7fffffff } huge;
const int table[2][3] = {{1}};
unsigned long count;
long double extended;
_Complex double wave;
vector_t lanes;
_Bool flag;
int (*callback)(const char *, ...);
extern int declared_first;
int declared_first = 4;

int sum(int length) {
  int values[length];
  values[0] = length;
  return values[0];
}

int main(void) { return sum(1) - 1; }
