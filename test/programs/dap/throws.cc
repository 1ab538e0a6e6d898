#include <map>
#include <stdexcept>
#include <vector>

int main() {
  std::vector<int> primes{2, 3, 5};
  std::map<int, int> doubles{{1, 2}, {4, 8}};
  try {
    throw std::runtime_error("no");
  } catch (const std::exception &) {
    return primes[0] + doubles[1];
  }
}
