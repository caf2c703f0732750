// Heavy C++: regular expressions, streams, containers and function objects, each a great deal of code that runs briefly.
#include <algorithm>
#include <deque>
#include <functional>
#include <iomanip>
#include <map>
#include <regex>
#include <set>
#include <sstream>
#include <stdexcept>
#include <unordered_map>
#include <variant>
#include <vector>
#include "workload.h"

using Value = std::variant<int, double, std::string>;

static Value parse(const std::string &word) {
    static const std::regex whole("[0-9]+"), fraction("[0-9]+\\.[0-9]+");
    if (std::regex_match(word, whole)) return std::stoi(word);
    if (std::regex_match(word, fraction)) return std::stod(word);
    if (word.size() > 24) throw std::length_error(word);
    return word;
}

static uint32_t round_of(int number) {
    std::string text(4000, ' ');
    make_text(text.data(), text.size());
    std::regex ending("\\b([a-z]{" + std::to_string(2 + number % 4) + ",})(ing|er|ly)\\b,?");
    std::istringstream in(std::regex_replace(text, ending, "$2$1"));
    std::map<std::string, std::set<int>> places;
    std::unordered_map<std::string, int> counts;
    std::deque<std::function<void(std::ostream &)>> lines;
    int place = 0;
    for (std::string word; in >> word; place++) {
        try {
            Value value = parse(word);
            lines.push_back([value](std::ostream &out) { std::visit([&](auto &it) { out << std::setw(12) << it; }, value); });
        } catch (const std::length_error &) {
            continue;
        }
        places[word].insert(place);
        counts[word]++;
    }
    std::vector<std::pair<std::string, int>> ranking(counts.begin(), counts.end());
    std::sort(ranking.begin(), ranking.end(), [](auto &a, auto &b) { return std::tie(b.second, a.first) < std::tie(a.second, b.first); });
    std::ostringstream out;
    out << std::fixed << std::setprecision(2);
    for (auto &line : lines) line(out);
    for (auto &[word, count] : ranking) out << word << ' ' << count << std::hex << *places[word].rbegin() << std::dec << '\n';
    return mix_text(number, out.str().c_str());
}

int main(int argc, char **argv) {
    uint32_t checksum = 0;
    for (int round = size_argument(argc, argv); round > 0; round--) checksum = mix(checksum, round_of(round));
    printf("checksum %08x\n", checksum);
}
