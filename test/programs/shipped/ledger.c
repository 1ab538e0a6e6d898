#include "ledger.h"
#include <stdio.h>
#include <stdlib.h>

static volatile int postings;

__attribute__((noinline, cold)) static void refuse(struct account *account) {
  fprintf(stderr, "%s is frozen\n", account->owner);
}

__attribute__((noinline)) long post(struct account *account, long amount) {
  if (account->state == FROZEN) {
    refuse(account);
    abort();
  }
  postings++;
  account->balance += amount - fee(amount);
  return account->balance;
}

__attribute__((noinline)) long audit(struct account *first, struct pair bounds) {
  long total = 0;
  for (struct account *each = first; each; each = each->next)
    if (each->balance >= bounds.low && each->balance <= bounds.high) total += post(each, bounds.low);
  return post(first, total);
}
