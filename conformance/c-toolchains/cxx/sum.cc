#include <future>
#include <stdexcept>
#include <string>
#include <vector>

#include "_cgo_export.h"

static const std::string base = std::to_string(100);

int sum_on_threads(int count) {
	std::vector<std::future<int>> parts;
	for (int i = 0; i < count; i++) {
		parts.push_back(std::async(std::launch::async, square, i));
	}
	int sum = square(std::stoi(base));
	for (auto &part : parts) {
		sum += part.get();
	}
	try {
		parts.at(count);
	} catch (const std::out_of_range &) {
		return sum;
	}
	return -1;
}
