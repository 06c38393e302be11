// A subject in C++. It leans each element on a set of the cover, and buys its cheapest set when
// there is none.
//
//   c++ -O2 -o first_fit examples/first_fit.cpp
//   coverspec fuzz --command ./first_fit
#include <iostream>
#include <sstream>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

// The value of a key, or the items of its list. Requests are flat, so this stands in for a JSON
// library.
std::vector<std::string> values(const std::string& request, const std::string& key) {
    size_t start = request.find_first_not_of(": ", request.find('"' + key + '"') + key.size() + 2);
    size_t end = request.find_first_of(request[start] == '[' ? "]" : ",}", start);
    std::string text = request.substr(start, end - start);
    for (char& c : text)
        if (c == '[' || c == '"' || c == ',') c = ' ';
    std::vector<std::string> items;
    std::istringstream words(text);
    for (std::string word; words >> word;) items.push_back(word);
    return items;
}

long double rational(const std::string& text) {
    size_t slash = text.find('/');
    return std::stold(text) / (slash == std::string::npos ? 1 : std::stold(text.substr(slash + 1)));
}

int main() {
    std::vector<long double> costs;
    std::vector<long> load;                          // how many elements lean on each set
    std::unordered_map<std::string, int> leans_on;  // ids can be of any size, so they stay text
    for (std::string request; std::getline(std::cin, request);) {
        std::string op = values(request, "op")[0], added, removed;
        if (op == "init") {
            costs.clear();
            for (const auto& cost : values(request, "costs")) costs.push_back(rational(cost));
            load.assign(costs.size(), 0);
            leans_on.clear();
            std::cout << "{\"claims\": {\"recourse\": 1}}" << std::endl;  // endl flushes
            continue;
        }
        std::string element = values(request, "element")[0];
        if (op == "insert") {
            auto price = [&](int s) { return std::make_pair(load[s] == 0, costs[s]); };
            int best = -1;
            for (const auto& word : values(request, "sets")) {
                int s = std::stoi(word);
                if (best < 0 || price(s) < price(best)) best = s;
            }
            leans_on[element] = best;
            if (load[best]++ == 0) added = std::to_string(best);
        } else {
            int s = leans_on[element];
            leans_on.erase(element);
            if (--load[s] == 0) removed = std::to_string(s);
        }
        std::cout << "{\"added\": [" << added << "], \"removed\": [" << removed << "]}" << std::endl;
    }
}
