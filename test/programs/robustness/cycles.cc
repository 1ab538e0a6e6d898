/* Ties a list, a tree, the chain of libraries and the stack into knots. */
#include <link.h>
#include <list>
#include <map>

std::list<int> list{1, 2, 3};
std::map<int, int> tree{{1, 1}, {2, 2}, {3, 3}};

extern "C" void stop() {}

static void knot() {
  void **frame = static_cast<void **>(__builtin_frame_address(0));
  frame[0] = frame;
  frame[1] = &&inside;
inside:
  stop();
}

int main() {
  std::next(list.begin())._M_node->_M_next = list.begin()._M_node;
  tree.find(3)._M_node->_M_left = tree.find(3)._M_node;
  link_map *last = _r_debug.r_map;
  while (last->l_next) last = last->l_next;
  last->l_next = _r_debug.r_map->l_next;
  knot();
}
