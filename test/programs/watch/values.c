#include <setjmp.h>
#include <stdlib.h>

struct flags { unsigned low : 3, high : 5; int whole; };
struct node { int value; struct node *next; };

int counter, other, *pointer;
struct flags flags;
struct node second = {2}, first = {1}, *head;
jmp_buf landing;
int table[1024] __attribute__((aligned(4096)));
int bump(void) { return ++counter; }
int twice(int number) { return number * 2; }

int factorial(int n) {
  int result = 1;
  if (n > 1)
    result = n * factorial(n - 1);
  return result;
}

void leap(void) {
  int height = 1;
  height++;
  longjmp(landing, height);
}

void pointers(void) {
  pointer = &table[0];
  table[0] = 5;
  pointer = &table[1];
  table[0] = 6;
  table[1] = 7;
  head = &first;
  first.next = &second;
  second.value = 3;
}

int main(void) {
  for (int round = 0; round < 5; round++)
    bump();
  other = counter;
  counter = 5;
  flags.low = 1;
  flags.high = 9;
  flags.whole = 4;
  pointers();
  other = factorial(4);
  if (!setjmp(landing))
    leap();
  counter = 100;
  return 0;
}
