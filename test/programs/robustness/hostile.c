/* The tests put control bytes in place of each QQQQQQQQQQ in the built program. */
#include <sys/prctl.h>

#define macroQQQQQQQQQQ "bodyQQQQQQQQQQ"
#define PLAIN macroQQQQQQQQQQ

typedef struct tagQQQQQQQQQQ {
  int memberQQQQQQQQQQ;
  enum { constantQQQQQQQQQQ } kind;
} typeQQQQQQQQQQ;

typeQQQQQQQQQQ record, globalQQQQQQQQQQ, *pointer = &globalQQQQQQQQQQ;
char text[] = "textQQQQQQQQQQ";

void stop(void) {}

__attribute__((section("sectionQQQQQQQQQQ"))) void functionQQQQQQQQQQ(int argumentQQQQQQQQQQ) {
  int localQQQQQQQQQQ = argumentQQQQQQQQQQ;
  prctl(PR_SET_NAME, "tQQQQQQQQQQ");
  stop();
#line 1 "fileQQQQQQQQQQ.c"
  record.memberQQQQQQQQQQ = localQQQQQQQQQQ;
}

int main(void) {
  functionQQQQQQQQQQ(1);
  return 0;
}
