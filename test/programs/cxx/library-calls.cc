// Most of what this does is inlined from the standard library, or is in a library that has no debug information.
#include <iostream>
#include <map>
#include <string>

struct Tag {
  int id = 7;
};
using Parent = Tag;
struct Child : Parent {} child;
int calls;

struct Copied {
  int by = 0;
  Copied() {}
  __attribute__((used)) Copied(Copied &) : by(1) {}
  __attribute__((used)) Copied(const Copied &) : by(2) {}
} changing;
const Copied fixed;

int copier(Copied copy) {
  return copy.by;
}

static inline __attribute__((always_inline)) void count() {
  calls++;
}

__attribute__((noinline)) void report(const std::string &text, std::ostream &out) {
  count();
  out << text << child.id << std::endl;
}

int main() {
  std::map<std::string, double> prices{{"x", 2.5}};
  report(prices.begin()->first, std::cout);
}
