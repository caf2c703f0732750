#include <cstdio>
#include <future>
#include <stdexcept>
#include <thread>

struct Guard {
    int depth;
    ~Guard() { if (depth % 10 == 0) std::printf("unwound %d\n", depth); }
};

static int descend(int depth) {
    Guard guard{depth};
    if (depth == 30) throw std::runtime_error("from the deep");
    return descend(depth + 1) + 1;
}

int main() {
    std::future<int> result = std::async(std::launch::async, descend, 0);
    try {
        result.get();
    } catch (const std::exception &e) {
        std::printf("caught in another thread: %s\n", e.what());
    }
}
