#include <map>
#include <memory>
#include <string>
#include <vector>

struct Base {
  int id = 1;
};
struct Order : Base {
  std::string name = "tea";
  std::vector<int> sizes{3, 4};
  std::vector<int> none;
  std::map<std::string, double> prices{{"small", 1.5}};
};

int main() {
  auto order = std::make_unique<Order>();
  return order->id;
}
