#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

struct node {
  int value;
  struct node *next;
};
struct list {
  struct node *head;
};
struct node five = {5, NULL}, three = {3, &five}, two = {2, &three};
struct list primes = {&two};

struct item {
  char name[8];
  const char *note;
  unsigned long long id;
  double price;
  enum { RED, GREEN } colour;
  bool sold;
  int grade : 3;
  struct {
    short sizes[2];
  };
} item = {"tea", "caf\xc3\xa9", 18446744073709551615ULL, 2.5, GREEN, true, -2, {{7, 8}}};

volatile int spins;

int square(int n) {
  int result = n * n;
  return result;
}

void crash(int *nowhere) { *nowhere = 1; }

int main(int argc, char **argv) {
  const char *mode = argc > 1 ? argv[1] : "";
  int total = 0;
  for (int i = 1; i <= 4; i++) total += square(i);
  while (strcmp(mode, "spin") == 0) spins++;
  prctl(PR_SET_NAME, "a\"\033\xff\xc3\xa9");
  if (strcmp(mode, "crash") == 0) crash(NULL);
  if (strcmp(mode, "abort") == 0) abort();
  for (int i = 1; i < argc; i++) printf("[%s]\n", argv[i]);
  printf("not ok %s\n", getenv("GREETING") ? getenv("GREETING") : "99");
  return total;
}
