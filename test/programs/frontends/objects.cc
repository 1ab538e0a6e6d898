#include <list>
#include <map>
#include <string>
#include <vector>

struct Shape {
  virtual ~Shape() {}
  int id = 1;
};

class Circle : public Shape {
  double radius = 2.5;

protected:
  unsigned flags : 3;

public:
  static int made;
  union {
    int whole;
    char part[4];
  };
  Circle() : flags(5), whole(7) {}
};

int Circle::made = 9;
int counter = 3;

int twice(int number) {
  char counter = 'c';
  return number * 2 + (counter == 0);
}

int main() {
  Circle circle;
  Shape plain, *shape = &circle, &same = circle;
  std::vector<int> numbers{1, 2, 3};
  std::map<int, std::string> names{{1, "one"}, {2, "two"}};
  std::list<int> empty;
  std::string word = "hello";
  int grid[2][3] = {{1, 2, 3}, {4, 5, 6}};
  counter = twice(counter);
  numbers.push_back(4), numbers[0] = 10, empty.push_back(1), word = "bye";
  shape = &plain, grid[1][1] = 50, circle.id = 2;
  numbers.resize(1);
  return same.id + shape->id - 3;
}
