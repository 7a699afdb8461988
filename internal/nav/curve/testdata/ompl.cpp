// Prints OMPL's Reeds-Shepp and Dubins lengths from the origin to seeded goals, for a turning radius of 1.
//
//   g++ -std=c++17 -I/usr/include/ompl-1.5 -I/usr/include/eigen3 ompl.cpp -lompl -o ompl && ./ompl 400 > ompl.txt
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <random>

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>
#include <ompl/config.h>

int main(int argc, char **argv) {
  namespace ob = ompl::base;
  auto reedsShepp = std::make_shared<ob::ReedsSheppStateSpace>(1.0);
  ob::DubinsStateSpace dubins(1.0);
  ob::ScopedState<ob::SE2StateSpace> from(reedsShepp), to(reedsShepp);
  from->setXY(0, 0);
  from->setYaw(0);
  std::mt19937 random(1);
  auto within = [&](double reach) { return std::round(1000 * reach * (random() / 2147483648.0 - 1)) / 1000; };
  std::printf("# x y heading reeds-shepp dubins, by OMPL %d.%d.%d\n", OMPL_MAJOR_VERSION, OMPL_MINOR_VERSION, OMPL_PATCH_VERSION);
  for (int i = 0; i < (argc > 1 ? std::atoi(argv[1]) : 400); i++) {
    const double reach[] = {0.5, 2, 4, 10};  // the words with four and five letters win only near the start
    to->setX(within(reach[i % 4]));
    to->setY(within(reach[i % 4]));
    to->setYaw(within(3.14));
    std::printf("%g %g %g %.7f %.7f\n", to->getX(), to->getY(), to->getYaw(),
                reedsShepp->distance(from.get(), to.get()), dubins.distance(from.get(), to.get()));
  }
}
