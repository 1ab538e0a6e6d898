#include <array>
#include <cstring>
#include <deque>
#include <forward_list>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <queue>
#include <set>
#include <span>
#include <stack>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <unordered_set>
#include <variant>
#include <vector>

struct Point {
  int x, y;
};
struct Order {
  std::string name;
  std::vector<int> items;
};

void stop(const std::vector<int> &seen, std::string label) {}

int main() {
  std::string text = "hello", longer = "a string too long to be kept in place", blank;
  std::wstring wide = L"wide";
  std::string_view view = std::string_view(longer).substr(2, 6);
  std::vector<int> numbers{1, 2, 3}, none, many(1000, 7);
  std::vector<bool> bits{true, false, true};
  std::vector<std::vector<int>> nested{{1}, {2, 3}};
  std::vector<Point> points{{1, 2}, {3, 4}};
  std::array<int, 3> fixed{4, 5, 6};
  std::span<int> span(numbers);
  std::deque<int> deque{2, 3}, wider;
  deque.push_front(1);
  for (int i = 0; i < 3000; i++) wider.push_front(i);
  std::list<int> list{7, 8, 9}, noList;
  std::forward_list<int> forward{1, 2};
  std::map<std::string, int> ages{{"ann", 31}, {"bob", 42}, {"cy", 5}};
  std::map<int, Point> places{{1, {2, 3}}};
  std::multimap<int, int> multimap{{1, 2}, {1, 3}};
  std::set<int> set{5, 3, 1, 4, 2};
  std::unordered_map<int, std::string> hashed{{1, "one"}};
  std::unordered_set<long> hashedSet{9};
  std::stack<int> stack(deque);
  std::queue<int> queue(deque);
  std::priority_queue<int> heap;
  heap.push(4);
  std::pair<int, std::string> pair{1, "one"};
  std::tuple<int, char, std::string> tuple{1, 'c', "three"};
  std::tuple<> unit;
  std::optional<int> some = 5, nothing;
  std::optional<std::vector<int>> someNumbers = numbers;
  std::variant<int, std::string> first = 3, second = "two";
  std::unique_ptr<Point> unique(new Point{1, 2}), null;
  std::shared_ptr<Point> shared = std::make_shared<Point>(Point{3, 4}), again = shared, unshared;
  std::weak_ptr<Point> weak = shared;
  Order order{"tea", {1, 2}};

  unsigned long junk[16];
  std::memset(junk, 0x55, sizeof junk);
  void *loop[16];
  for (auto &each : loop) each = loop;
  auto *cyclicList = (std::list<int> *)(loop + 4);
  auto *cyclicSet = (std::set<int> *)loop;
  auto *cyclicHash = (std::unordered_set<long> *)loop;
  auto *junkText = (std::string *)junk;
  stop(numbers, text);
  return 0;
}
