// The command line. MiniSat+'s own options are the opt_* variables of its Main.h.
#ifndef OPTBASE_OPTIONS_H
#define OPTBASE_OPTIONS_H

#include <optional>
#include <string>
#include <vector>

#include <gmpxx.h>

namespace optbase {

struct Options {
    std::string base = "hashbb";  // a name, or "given" for `radices`
    std::vector<int> radices;
    std::string cost, encoding, engine, descent, relax;
    long long maxRadix = -1, budget = -1;
    bool primesOnly = false, classic = false, stats = false, basesOnly = false;
    std::optional<mpz_class> goal;  // in the file's own sign
    double timeout = 0;

    bool searchesInPython() const { return base == "hashbb" || base == "bb" || base == "dfshp"; }
};

extern Options options;

// Fills in every option, defaults included. Exits on --help, --version and any error.
void parseOptions(int argc, char** argv);

}  // namespace optbase

#endif
