// Usage: driver simplex|scaling FILE LIMIT
//
// Runs one of LEMON's minimum-cost flow algorithms on a DIMACS file, for at
// most LIMIT seconds, and prints the outcome as JSON.
#include <lemon/config.h>
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <limits>
#include <string>
#include <thread>

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Net = lemon::SmartDigraph;

[[noreturn]] void finish(const char* status, double objective, Seconds reading, Seconds solving) {
  std::printf("{\"Version\":\"LEMON %s\",\"Status\":\"%s\",\"Objective\":%.17g,\"ReadSeconds\":%.9f,\"Seconds\":%.9f}\n",
              LEMON_VERSION, status, objective, reading.count(), solving.count());
  std::fflush(stdout);
  std::_Exit(0);
}

struct Model {
  Net net;
  Net::ArcMap<std::int64_t> floors{net}, capacities{net}, costs{net};
  Net::NodeMap<std::int64_t> balances{net};
};

// LEMON's own reader silently ends at a number such as inf, 1e3 or 5.0. sideflow has
// read the file already, so it is well formed, and its numbers are whole.
bool read(std::istream& file, Model& m) {
  for (std::string line; std::getline(file, line);) {
    const auto first = line.find_first_not_of(" \t");
    if (first == std::string::npos) continue;
    char* rest = &line[first + 1];
    const auto number = [&] { return std::strtod(rest, &rest); };
    const auto node = [&] { return Net::nodeFromId(static_cast<int>(number()) - 1); };
    if (line[first] == 'p') {
      int nodes = 0;
      if (std::sscanf(rest, " min %d", &nodes) != 1) return false;
      while (nodes-- > 0) m.balances[m.net.addNode()] = 0;
    } else if (line[first] == 'n') {
      const auto v = node();
      m.balances[v] += static_cast<std::int64_t>(number());
    } else if (line[first] == 'a') {
      const auto tail = node();
      const auto arc = m.net.addArc(tail, node());
      const double floor = number();
      const double capacity = number();
      const bool unlimited = std::isinf(capacity) || capacity < floor;
      m.floors[arc] = static_cast<std::int64_t>(floor);
      m.capacities[arc] = unlimited ? std::numeric_limits<std::int64_t>::max() : static_cast<std::int64_t>(capacity);
      m.costs[arc] = static_cast<std::int64_t>(number());
    }
  }
  return true;
}

template <typename Method>
[[noreturn]] void measure(std::istream& file, Seconds limit) {
  const auto opened = Clock::now();
  Model m;
  if (!read(file, m)) {
    std::puts("it is no minimum-cost flow problem");
    std::exit(1);
  }
  const auto loaded = Clock::now();
  const Seconds reading = loaded - opened;
  // LEMON has no time limit of its own.
  std::thread([=] {
    std::this_thread::sleep_for(limit);
    finish("stopped", 0, reading, limit);
  }).detach();

  Method method(m.net);
  method.supplyMap(m.balances).costMap(m.costs).upperMap(m.capacities).lowerMap(m.floors);
  const auto outcome = method.run();
  const Seconds solving = Clock::now() - loaded;
  if (outcome == Method::OPTIMAL) finish("optimal", method.template totalCost<double>(), reading, solving);
  finish(outcome == Method::UNBOUNDED ? "unbounded" : "infeasible", 0, reading, solving);
}

}  // namespace

int main(int count, char** words) {
  if (count != 4) return 2;
  std::ifstream file(words[2]);
  if (!file) return 1;
  const Seconds limit(std::atof(words[3]));
  if (std::strcmp(words[1], "simplex") == 0) measure<lemon::NetworkSimplex<Net, std::int64_t>>(file, limit);
  measure<lemon::CostScaling<Net, std::int64_t>>(file, limit);
}
