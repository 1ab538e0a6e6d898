/*
 * Checks card numbers by their last digit, with Luhn's formula: going left from that digit, double every
 * other digit, add up the digits of all the results, and the total must end in 0.
 *
 * It has a bug for you to find. All four of the test numbers below are valid.
 */
#include <ctype.h>
#include <stdio.h>

enum { MOST_DIGITS = 19 };

struct card {
  int length;
  int digits[MOST_DIGITS];
};

static struct card parse(const char *text) {
  struct card card = {0};
  for (; *text && card.length < MOST_DIGITS; text++) {
    if (isdigit((unsigned char)*text)) card.digits[card.length++] = *text - '0';
  }
  return card;
}

/* Twice a digit, with the digits of the result added up: 7 gives 14, and so 5. */
static int doubled(int digit) {
  int twice = 2 * digit;
  return twice > 10 ? twice - 9 : twice;
}

/* What the last digit should be, given the others. */
static int check_digit(const struct card *card) {
  int sum = 0;
  for (int place = 1; place < card->length; place++) {
    int digit = card->digits[card->length - 1 - place];
    sum += place % 2 ? doubled(digit) : digit;
  }
  return (10 - sum % 10) % 10;
}

static int check(const char *text) {
  struct card card = parse(text);
  int valid = card.length > 1 && check_digit(&card) == card.digits[card.length - 1];
  printf("%-20s %s\n", text, valid ? "valid" : "INVALID");
  return valid;
}

int main(int argc, char **argv) {
  char *samples[] = {"4111 1111 1111 1111", "6011 1111 1111 1117", "5555 5555 5555 4444",
                     "3714 496353 98431", NULL};
  int failures = 0;
  for (char **number = argc > 1 ? argv + 1 : samples; *number; number++) {
    if (!check(*number)) failures++;
  }
  return failures > 0;
}
