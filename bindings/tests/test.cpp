// Threads share one terrain, and each has its own last error. See bindings/run.
#include <hypso.h>

#include <cassert>
#include <cstring>
#include <fstream>
#include <iostream>
#include <memory>
#include <string>
#include <thread>
#include <vector>

constexpr uint32_t columns = 33;
constexpr uint32_t rows = 17;

int main() {
    const uint64_t seed = 9;
    const HypsoParam peak{"peak", 300};
    const HypsoOptions options{&seed, &peak, 1};
    HypsoTerrain *opened = nullptr;
    assert(hypso_open("world.ron", &options, &opened) == HYPSO_STATUS_OK);
    const std::unique_ptr<HypsoTerrain, decltype(&hypso_close)> terrain(opened, hypso_close);

    HypsoGrid whole;
    assert(hypso_grid_around(1e6 + 0.1, -200, 1000, columns, rows, &whole) == HYPSO_STATUS_OK);

    std::vector<float> heights(columns * rows);
    const auto fill_row = [&](uint32_t row) {
        HypsoGrid line = whole;
        line.first_row = row;
        line.rows = 1;
        float *out = &heights[row * columns];

        assert(hypso_heights(terrain.get(), &line, out, row) == HYPSO_STATUS_SHORT_BUFFER);
        assert(hypso_heights(terrain.get(), &line, out, columns) == HYPSO_STATUS_OK);
        assert(std::strstr(hypso_last_error(), ("for " + std::to_string(row) + ",").c_str()));
    };

    std::vector<std::thread> threads;
    for (uint32_t row = 0; row < rows; row++) {
        threads.emplace_back(fill_row, row);
    }
    for (std::thread &thread : threads) {
        thread.join();
    }

    std::vector<char> exact(heights.size() * sizeof(float));
    assert(std::ifstream("exact.r32", std::ios::binary).read(exact.data(), exact.size()));
    assert(std::memcmp(heights.data(), exact.data(), exact.size()) == 0);
    assert(std::string(hypso_last_error()).empty());
    std::cout << "Cpp: 1 passed, 0 failed\n";
}
