#include <stdexcept>
#include <string>

namespace geometry {
enum class Unit : char { metre, foot = 5 };

struct Named {
  const char *label = "plain";
  static int made;
  static const int sides = 4;
  Named() { made++; }
  virtual ~Named() {}
  virtual int rank(int base) const { return base; }
};
int Named::made = 0;

struct Left : virtual Named {
  int width = 2;
};

struct Right : virtual Named {
  int width = 3;
  int rank(int base) const override { return base + width; }
};

class Square : public Left, public Right {
  Unit unit = Unit::foot;

public:
  typedef long Area;
  Area area() const { return Left::width * Right::width; }
  Area scale(int by) { return by * area(); }
  Area scale(double by) { return static_cast<Area>(by * 100); }
  Area scale(const char *by) { return by[0]; }
};

struct Point {
  int x, y;
  int operator[](int index) const { return index ? y : x; }
  int sum() const { return x + y; }
};

Point operator+(const Point &left, const Point &right) {
  return {left.x + right.x, left.y + right.y};
}

int length(Point point) {
  return point.sum();
}

template <typename T> struct Box {
  T content;
  T open() { return content; }
};
} // namespace geometry

namespace geo = geometry;

struct Counted {
  int copies;
  Counted(int start) : copies(start) {}
  Counted(const Counted &other) : copies(other.copies + 1) {}
};

Counted relay(Counted given) {
  return given;
}

void fail(int code) {
  if (code > 1) throw std::range_error("too far");
  throw code;
}

int attempt(int code) {
  try {
    fail(code);
  } catch (int thrown) {
    return thrown;
  } catch (...) {
    return -1;
  }
  return 0;
}

int main() {
  using namespace geometry;
  Square square;
  Named *named = &square;
  Point point = {3, 4}, &alias = point;
  int Point::*field = &Point::y;
  int (Point::*method)() const = &Point::sum;
  Box<unsigned long> large = {7};
  Box<Point> boxed = {point};
  Counted counted(10);
  auto shift = [point](int by) { return point.x + by; };
  long total = square.scale(1) + square.scale(1.0) + square.scale("") + named->rank(0); // Ready
  total += (point + alias)[0] + length(point) + point.*field + (point.*method)() + shift(1);
  total += large.open() + boxed.open().x + relay(counted).copies + (geo::Unit::metre == Unit::foot);
  total += attempt(1);
  return total + attempt(2) == 0;
}
