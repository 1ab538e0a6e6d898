#define LIMIT 1000
#define DOUBLED(x) ((x) * 2)

enum state { OPEN, FROZEN };

struct account {
  const char *owner;
  long balance;
  enum state state;
  struct account *next;
};

struct pair {
  long low, high;
};

long post(struct account *account, long amount);
long audit(struct account *first, struct pair bounds);

static inline long fee(long amount) {
  return amount > LIMIT ? DOUBLED(amount) / 100 : 1;
}
