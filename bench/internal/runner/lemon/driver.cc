// Usage: driver simplex|scaling FILE LIMIT
//
// Runs one of LEMON's minimum-cost flow algorithms on a DIMACS file, for at
// most LIMIT seconds, and prints the outcome as JSON.
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <thread>

namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;
using Net = lemon::SmartDigraph;

[[noreturn]] void finish(const char* status, double objective, Seconds reading, Seconds solving) {
  std::printf("{\"Status\":\"%s\",\"Objective\":%.17g,\"ReadSeconds\":%.9f,\"Seconds\":%.9f}\n",
              status, objective, reading.count(), solving.count());
  std::fflush(stdout);
  std::_Exit(0);
}

template <typename Method>
[[noreturn]] void measure(std::istream& file, Seconds limit) {
  const auto opened = Clock::now();
  Net net;
  Net::ArcMap<std::int64_t> floors(net), capacities(net), costs(net);
  Net::NodeMap<std::int64_t> balances(net);
  lemon::readDimacsMin(file, net, floors, capacities, costs, balances);
  const auto loaded = Clock::now();
  const Seconds reading = loaded - opened;
  // LEMON has no time limit of its own.
  std::thread([=] {
    std::this_thread::sleep_for(limit);
    finish("stopped", 0, reading, limit);
  }).detach();

  Method method(net);
  method.supplyMap(balances).costMap(costs).upperMap(capacities).lowerMap(floors);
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
