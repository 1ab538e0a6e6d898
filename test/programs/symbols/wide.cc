// Much debug information for little code. Many copies of it are linked into one large library.
#include <future>
#include <map>
#include <regex>

namespace shop {
struct Till {
  int cash[7];
  struct Drawer {
    char slots[3];
  } drawer;
  enum Mode { closed, open = 5 } mode;
};
struct Drawer {
  long slots[11];
};
static Till till;
static Drawer drawer;
__attribute__((used)) static int count(int coins) { return till.cash[coins] + drawer.slots[0]; }
}  // namespace shop

struct Drawer {
  short slots[2];
};
static Drawer drawer;
__attribute__((used)) static int count(int coins) { return drawer.slots[coins]; }
