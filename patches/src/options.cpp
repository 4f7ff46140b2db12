// One table of flags yields both the parser and --help.
#include "options.h"

#include <unistd.h>

#include <string>

#include "option_values.h"
#include "upstream.h"

bool opt_satlive = true;
bool opt_ansi = true;
char* opt_cnf = nullptr;
int opt_verbosity = 1;
bool opt_try = false;
SolverT opt_solver = st_MiniSat;
ConvertT opt_convert = ct_Mixed;
ConvertT opt_convert_goal = ct_Undef;
bool opt_convert_weak = true;
double opt_bdd_thres = 3;
double opt_sort_thres = 20;
double opt_goal_bias = 3;
Int opt_goal = Int_MAX;
Command opt_command = cmd_Minimize;
bool opt_branch_pbvars = false;
int opt_polarity_sug = 1;
char* opt_input = nullptr;
char* opt_result = nullptr;

namespace optbase {

Options options;

namespace {

struct Flag {
    const char* names;  // separated by spaces; null for a heading
    const char* value;  // as --help shows it; "a|b" allows only those; null if there is none
    const char* help;
    void (*apply)(const std::string& value);
};

[[noreturn]] void showHelp();

[[noreturn]] void showVersion() {
    puts("minisatp+ (optbase) " OPTBASE_VERSION "\nMiniSat+ " MINISATP_VERSION
         "\nCaDiCaL " CADICAL_VERSION);
    exit(0);
}

void setBase(const std::string& value) {
    try {
        const bool named = !isdigit(static_cast<unsigned char>(value[0]));
        options.base = named ? parseChoice(value, "hashbb|bb|dfshp|binary|stock") : "given";
        if (!named) options.radices = parseRadices(value);
    } catch (const BadValue&) {
        throw BadValue(
            "one of hashbb, bb, dfshp, binary, stock, or radices from 2 to 2147483647 "
            "such as 2,3,5");
    }
}

void setTimeout(const std::string& value) {
    options.timeout = parseReal(value);
    if (options.timeout == 0) throw BadValue("a number of seconds above 0");
}

void setCnf(const std::string& value) {
    if (value.empty()) throw BadValue("a file name");
    opt_cnf = xstrdup(value.c_str());
}

#define DO(statement) []([[maybe_unused]] const std::string& value) { statement; }

const Flag flags[] = {
    {nullptr, nullptr, "The base", nullptr},
    {"--base", "BASE", "hashbb (default), bb, dfshp, binary, stock, or radices: 2,3,5", setBase},
    {"--cost", "clauses|num_comp|sum_carry|sum_digits",
     "what the search minimises (clauses; classic encoding: num_comp)", DO(options.cost = value)},
    {"--max-radix", "N", "the largest radix (default: no limit)",
     DO(options.maxRadix = parseLimit(value, 2))},
    {"--primes-only", nullptr, "allow only prime radices", DO(options.primesOnly = true)},
    {"--budget", "N", "steps for each search (default: an allowance for the run)",
     DO(options.budget = parseLimit(value, 0))},
    {"--bases-only", nullptr, "print the bases and stop", DO(options.basesOnly = true)},

    {nullptr, nullptr, "The encoding", nullptr},
    {"--classic", nullptr, "everything but the base as in MiniSat+ 1.0",
     DO(options.classic = true)},
    {"--encoding", "compact|classic", "the sorter encoding (default: compact)",
     DO(options.encoding = value)},
    {"-cs -sorters", nullptr, "encode with sorters", DO(opt_convert = ct_Sorters)},
    {"-cb -bdds", nullptr, "encode with BDDs", DO(opt_convert = ct_BDDs)},
    {"-ca -adders", nullptr, "encode with adders", DO(opt_convert = ct_Adders)},
    {"-cm -mixed", nullptr, "choose for each constraint (default)", DO(opt_convert = ct_Mixed)},
    {"-gs -goal-sorters", nullptr, "as -cs, for the objective", DO(opt_convert_goal = ct_Sorters)},
    {"-gb -goal-bdds", nullptr, "as -cb, for the objective", DO(opt_convert_goal = ct_BDDs)},
    {"-ga -goal-adders", nullptr, "as -ca, for the objective", DO(opt_convert_goal = ct_Adders)},
    {"-gm -goal-mixed", nullptr, "as -cm, for the objective", DO(opt_convert_goal = ct_Mixed)},
    {"-bdd-thres", "X", "-cm allows a BDD X times the adders' size (default: 3)",
     DO(opt_bdd_thres = parseReal(value))},
    {"-sort-thres", "X", "-cm allows sorters X times the adders' size (default: 20)",
     DO(opt_sort_thres = parseReal(value))},
    {"-goal-bias", "X", "multiplies -sort-thres for the objective (default: 3)",
     DO(opt_goal_bias = parseReal(value))},
    {"-w -weak-off", nullptr, "equivalences in MiniSat+'s own encodings",
     DO(opt_convert_weak = false)},

    {nullptr, nullptr, "Solving", nullptr},
    {"--sat", "cadical|minisat|satelite", "the SAT engine (default: cadical)",
     DO(options.engine = value)},
    {"-M -minisat", nullptr, "--sat=minisat", DO(options.engine = "minisat")},
    {"-S -satelite", nullptr, "--sat=satelite", DO(options.engine = "satelite")},
    {"--descent", "both|bounds|cores", "how SAT closes in on the optimum (default: both)",
     DO(options.descent = value)},
    {"--relax", "on|off", "take turns with relaxations (on unless an encoding is forced)",
     DO(options.relax = value)},
    {"-1 -first", nullptr, "stop at the first solution", DO(opt_command = cmd_FirstSolution)},
    {"-A -all", nullptr, "list all solutions", DO(opt_command = cmd_AllSolutions)},
    {"-goal", "N", "only solutions whose objective is N or better",
     DO(options.goal = parseInteger(value))},
    {"--timeout", "SECONDS", "then give the best solution so far", setTimeout},
    {"-p -pbvars", nullptr, "branch on the problem's variables only (not with cadical)",
     DO(opt_branch_pbvars = true)},
    {"-ps+", nullptr, "branch toward a better objective (default)", DO(opt_polarity_sug = 1)},
    {"-ps-", nullptr, "branch away from it", DO(opt_polarity_sug = -1)},
    {"-ps0", nullptr, "leave the phases to the engine", DO(opt_polarity_sug = 0)},

    {nullptr, nullptr, "Input and output", nullptr},
    {"-cnf", "FILE", "write the CNF and stop", setCnf},
    {"--stats", nullptr, "print `c stat NAME VALUE` lines", DO(options.stats = true)},
    {"-v0", nullptr, "few comments", DO(opt_verbosity = 0)},
    {"-v1", nullptr, "progress (default)", DO(opt_verbosity = 1)},
    {"-v2", nullptr, "details", DO(opt_verbosity = 2)},
    {"-s -satlive", nullptr, "comments only, without the competition's lines",
     DO(opt_satlive = false)},
    {"-a -ansi", nullptr, "no bold text, even on a terminal", DO(opt_ansi = false)},
    {"-of -old-fmt", nullptr, "no effect: `3*x1` is always read", DO()},
    {"-try", nullptr, "on a malformed file, print no `s` line and exit 5", DO(opt_try = true)},
    {"--version", nullptr, "print the versions", DO(showVersion())},
    {"-h --help", nullptr, "print this", DO(showHelp())},
};

const char* const usage = "usage: minisatp+ [OPTION]... INPUT [RESULT-FILE]";

std::string spelling(const Flag& flag) {
    return flag.value ? std::string(flag.names) + "=" + flag.value : flag.names;
}

void showHelp() {
    printf(
        "%s\n\nSolves a pseudo-Boolean problem: OPB or WBO, compressed or not, or - for standard\n"
        "input. Exits 10 (satisfiable), 20 (unsatisfiable), 30 (optimum), 0 (no answer) or 1.\n",
        usage);
    for (const Flag& flag : flags) {
        if (!flag.names) printf("\n%s:\n", flag.help);
        else if (spelling(flag).size() <= 18)
            printf("  %-18s %s\n", spelling(flag).c_str(), flag.help);
        else printf("  %s\n  %18s %s\n", spelling(flag).c_str(), "", flag.help);
    }
    exit(0);
}

[[noreturn]] void refuse(const std::string& cause) {
    fprintf(stderr, "minisatp+: %s\n", cause.c_str());
    exit(1);
}

// As in MiniSat+, one dash is as good as two.
std::string withoutDashes(const std::string& name) { return name.substr(name[1] == '-' ? 2 : 1); }

const Flag& findFlag(const std::string& name) {
    std::string valid;
    for (const Flag& flag : flags) {
        if (!flag.names) continue;
        for (const std::string& known : split(flag.names, ' '))
            if (withoutDashes(known) == withoutDashes(name)) return flag;
        valid += "\n  " + spelling(flag);
    }
    refuse("unknown option \"" + name + "\"; the valid ones (see --help) are" + valid);
}

void applyFlag(const std::string& argument) {
    const size_t equals = argument.find('=');
    const std::string name = argument.substr(0, equals);
    const Flag& flag = findFlag(name);
    const bool hasValue = equals != argument.npos;
    if (hasValue && !flag.value) refuse(name + " takes no value");
    if (!hasValue && flag.value) refuse(name + " needs a value: " + spelling(flag));
    const std::string value = hasValue ? argument.substr(equals + 1) : "";
    try {
        flag.apply(hasValue && strchr(flag.value, '|') ? parseChoice(value, flag.value) : value);
    } catch (const BadValue& expected) {
        refuse(name + ": expected " + expected.what() + ", found \"" + value + "\"");
    }
}

void fillInDefaults() {
    auto byDefault = [](std::string& option, const char* value) {
        if (option.empty()) option = value;
    };
    if (opt_convert_goal == ct_Undef) opt_convert_goal = opt_convert;
    const bool forced = opt_convert != ct_Mixed || opt_convert_goal != ct_Mixed;
    byDefault(options.encoding, options.classic ? "classic" : "compact");
    if (options.encoding == "classic" && (options.relax == "on" || !options.descent.empty()))
        refuse("--relax=on and --descent need --encoding=compact");
    byDefault(options.cost, options.encoding == "classic" ? "num_comp" : "clauses");
    byDefault(options.engine, options.classic || opt_branch_pbvars ? "minisat" : "cadical");
    byDefault(options.descent, "both");
    byDefault(options.relax, forced ? "off" : "on");
    if (opt_branch_pbvars && options.engine == "cadical")
        refuse("-p needs --sat=minisat or --sat=satelite");

    // Whatever the engine, an export holds the clauses as MiniSat keeps them: none eliminated.
    if (opt_cnf) options.engine = "minisat";
    opt_solver = options.engine == "cadical"   ? st_CaDiCaL
                 : options.engine == "minisat" ? st_MiniSat
                                               : st_SatELite;
    const char* firstOnly = getenv("PBSATISFIABILITYONLY");
    if (firstOnly && atoi(firstOnly) == 1) opt_command = cmd_FirstSolution;
    if (!isatty(STDOUT_FILENO)) opt_ansi = false;
}

}  // namespace

void parseOptions(int argc, char** argv) {
    std::vector<char*> files;
    bool onlyFiles = false;
    for (int i = 1; i < argc; i++) {
        if (onlyFiles || argv[i][0] != '-' || argv[i][1] == 0) files.push_back(argv[i]);
        else if (strcmp(argv[i], "--") == 0) onlyFiles = true;
        else applyFlag(argv[i]);
    }
    if (files.empty()) refuse(std::string("no input file (see --help)\n") + usage);
    if (files.size() > 2) refuse(std::string("too many files: \"") + files[2] + "\"\n" + usage);
    opt_input = files[0];
    if (files.size() == 2) opt_result = files[1];
    fillInDefaults();
}

}  // namespace optbase
