// One table of flags yields both the parser and --help.
#include "options.h"

#include <unistd.h>

#include <map>

#include "option_values.h"
#include "plugin.h"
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

namespace {

std::map<std::string, std::string> values;

struct Flag {
    const char* names;    // separated by spaces; null for a heading
    const char* value;    // as --help shows it, or null; without a `check`, "a|b" allows only those
    const char* setting;  // "name=value"; "name" to store the flag's own value
    const char* help;
    void (*check)(const std::string& value) = nullptr;
};

const Flag flags[] = {
    {nullptr, nullptr, nullptr, "The base (with any of the first four, SAT runs alone at the start)"},
    {"--base", "BASE", "base", "hashbb (default), bb, dfshp, binary, stock, or radices: 2,3,5",
     checkBase},
    {"--cost", "clauses|num_comp|sum_carry|sum_digits, or FILE.py:CLASS", "cost",
     "what the search minimises (clauses; classic encoding: num_comp)", checkCost},
    {"--max-radix", "N", "max_radix", "the largest radix (default: no limit)", checkAtLeast<2>},
    {"--primes-only", nullptr, "primes_only=1", "allow only prime radices"},
    {"--budget", "N", "budget", "steps for each search (default: an allowance for the run)",
     checkAtLeast<0>},
    {"--bases-only", nullptr, "bases_only=1", "print the bases and stop"},

    {nullptr, nullptr, nullptr, "The encoding"},
    {"--classic", nullptr, "classic=1", "everything but the base as in MiniSat+ 1.0"},
    {"--encoding", "compact|classic", "encoding", "our encoders or MiniSat+'s (default: compact)"},
    {"-cs -sorters", nullptr, "form=sorters", "encode with sorters"},
    {"-cb -bdds", nullptr, "form=bdd", "encode with BDDs"},
    {"-ca -adders", nullptr, "form=adders", "encode with adders"},
    {"-ct -totalizers", nullptr, "form=totalizer", "encode with totalizers"},
    {"-cm -mixed", nullptr, "form=mixed", "choose for each constraint (default)"},
    {"-gs -goal-sorters", nullptr, "objective_form=sorters", "as -cs, for the objective"},
    {"-gb -goal-bdds", nullptr, "objective_form=bdd", "as -cb, for the objective"},
    {"-ga -goal-adders", nullptr, "objective_form=adders", "as -ca, for the objective"},
    {"-gt -goal-totalizers", nullptr, "objective_form=totalizer", "as -ct, for the objective"},
    {"-gm -goal-mixed", nullptr, "objective_form=mixed", "as -cm, for the objective"},
    {"-bdd-thres", "X", "bdd_threshold", "-cm allows a BDD X times the adders' size", checkReal},
    {"-sort-thres", "X", "sorter_threshold", "-cm allows sorters X times the adders' size",
     checkReal},
    {"-goal-bias", "X", "objective_bias", "multiplies -sort-thres for the objective (default: 3)",
     checkReal},
    {"--smallest", nullptr, "smallest=1", "the smallest CNF, and not the quickest to solve"},
    {"--exact", nullptr, "exact=1", "the problem's variables determine all others: counts stay"},
    {"-w -weak-off", nullptr, "weak_off=1", "equivalences in MiniSat+'s own encodings"},

    {nullptr, nullptr, nullptr, "Solving"},
    {"--search", "NAME,...", "search", "run only these searches (listed below)", checkSearches},
    {"--descent", "both|bounds|cores", "descent",
     "bounds leaves out core_guided, and cores solution_improving"},
    {"--relax", "on|off", "relax", "the searches without SAT (on unless an encoding is forced)"},
    {"--presolve", "on|off", "presolve", "simplify the problem for the searches (default: on)"},
    {"--seed", "N", "seed", "varies the searches (default: 0)", checkAtLeast<0>},
    {"--sat", "cadical|minisat|satelite", "engine", "the SAT engine (default: cadical)"},
    {"-M -minisat", nullptr, "engine=minisat", "--sat=minisat"},
    {"-S -satelite", nullptr, "engine=satelite", "--sat=satelite"},
    {"-1 -first", nullptr, "command=first", "stop at the first solution"},
    {"-A -all", nullptr, "command=all", "list all solutions"},
    {"-goal", "N", "goal", "only solutions whose objective is N or better", checkInteger},
    {"--timeout", "SECONDS", "timeout", "then give the best solution so far", checkSeconds},
    {"--cpu-limit", "SECONDS", "cpu_limit", "the same in CPU time (default: $TIMELIMIT)",
     checkSeconds},
    {"--memory-limit", "MB", "memory_limit", "searches retire near it (default: $MEMLIMIT)",
     checkAtLeast<1>},
    {"--gap", "X", "gap", "stop once the bound is within X of the best value: 0.01 is 1%", checkReal},
    {"--threads", "N", "threads", "workers, or auto for one for each CPU (default: 1)",
     checkThreads},
    {"--hint", "FILE", "hint", "start from the `v` lines of this file", checkFileName},
    {"-p -pbvars", nullptr, "problem_variables_only=1",
     "branch on the problem's variables only (not with cadical)"},
    {"-ps+", nullptr, "polarity=1", "branch toward a better objective (default)"},
    {"-ps-", nullptr, "polarity=-1", "branch away from it"},
    {"-ps0", nullptr, "polarity=0", "leave the phases to the engine"},

    {nullptr, nullptr, nullptr, "Questions"},
    {"--explain", nullptr, "explain=1", "if unsatisfiable, a minimal set of conflicting constraints"},
    {"--violated", nullptr, "violated=1", "the soft constraints that the answer violates"},
    {"--solutions", "N", "solutions", "list N optimal solutions, or all; with -A, optimal or not",
     checkHowMany},
    {"--count", nullptr, "count=1", "count those solutions"},
    {"--project", "NAME,...", "project", "only these variables tell solutions apart", checkNames},
    {"--each-model", nullptr, "each_model=1", "print a `v` line after each `o` line"},
    {"--json", nullptr, "json=1", "print the whole result as one JSON document"},

    {nullptr, nullptr, nullptr, "Input and output"},
    {"--decimals", "snap|exact", "decimals",
     "in LP and MPS, 0.333333333333 is 1/3 (default), or keeps its digits"},
    {"-cnf", "FILE", "cnf", "write the CNF and stop", checkFileName},
    {"--proof", "FILE", "proof", "write a VeriPB proof of the answer; .gz, .bz2 or .xz compress it",
     checkFileName},
    {"--proof-format", "3.0|1.2", "proof_format", "its version (default: 3.0)"},
    {"--stats", nullptr, "stats=1", "print `c stat NAME VALUE` lines"},
    {"-v0", nullptr, "verbosity=0", "few comments"},
    {"-v1", nullptr, "verbosity=1", "progress (default)"},
    {"-v2", nullptr, "verbosity=2", "details"},
    {"-s -satlive", nullptr, "comments_only=1", "comments only, without the competition's lines"},
    {"-a -ansi", nullptr, "plain_text=1", "no bold text, even on a terminal"},
    {"-of -old-fmt", nullptr, "old_format=1", "no effect: `3*x1` is always read"},
    {"-try", nullptr, "try=1", "on a malformed file, print no `s` line and exit 5"},
    {"--version", nullptr, "version=1", "print the versions"},
    {"-h --help", nullptr, "help=1", "print this"},
};

bool isSet(const char* name) { return !values[name].empty(); }

const char* const usage = "usage: minisatp+ [OPTION]... INPUT [RESULT-FILE]";

std::string spelling(const Flag& flag) {
    return flag.value ? std::string(flag.names) + "=" + flag.value : flag.names;
}

[[noreturn]] void showVersion() {
    puts("minisatp+ (optbase) " OPTBASE_VERSION "\nMiniSat+ " MINISATP_VERSION
         "\nCaDiCaL " CADICAL_VERSION);
    exit(0);
}

[[noreturn]] void showHelp() {
    printf(
        "%s\n\nSolves a pseudo-Boolean problem: OPB, WBO, CNF, WCNF, LP or MPS, compressed or not,\n"
        "or - for standard input.\nExits 10 (satisfiable), 20 (unsatisfiable), 30 (optimum), 0 (no answer) or 1.\n",
        usage);
    for (const Flag& flag : flags) {
        if (!flag.names) printf("\n%s:\n", flag.help);
        else if (spelling(flag).size() <= 18)
            printf("  %-18s %s\n", spelling(flag).c_str(), flag.help);
        else printf("  %s\n  %18s %s\n", spelling(flag).c_str(), "", flag.help);
    }
    puts("\nSearches:");
    fflush(stdout);
    for (const std::string& line : split(listSearches(), '\n'))
        printf("  %-18s %s\n", split(line, ' ')[0].c_str(), line.c_str() + line.find(' ') + 1);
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
        if (flag.check) flag.check(value);
        else if (hasValue && strchr(flag.value, '|')) checkChoice(value, flag.value);
    } catch (const BadValue& expected) {
        refuse(name + ": expected " + expected.what() + ", found \"" + value + "\"");
    }
    const std::vector<std::string> setting = split(flag.setting, '=');
    values[setting[0]] = hasValue ? value : setting[1];
    if (isSet("version")) showVersion();
    if (isSet("help")) showHelp();
}

void byDefault(const char* name, const std::string& value) {
    if (!isSet(name)) values[name] = value;
}

// As the competitions set limits. The variable may have another meaning, so it is no error.
void fromEnvironment(const char* variable, const char* name, void (*check)(const std::string&)) {
    const char* const value = getenv(variable);
    if (!value || !*value || isSet(name)) return;
    try {
        check(value);
        values[name] = value;
    } catch (const BadValue& expected) {
        fprintf(stderr, "minisatp+: %s is ignored: expected %s\n", variable, expected.what());
    }
}

void fillInDefaults() {
    fromEnvironment("TIMELIMIT", "cpu_limit", checkSeconds);
    fromEnvironment("MEMLIMIT", "memory_limit", checkAtLeast<1>);
    for (const char* name : {"base", "cost", "max_radix", "primes_only"})
        if (isSet(name)) values["names_base"] = name;
    byDefault("form", "mixed");
    byDefault("objective_form", option("form"));
    byDefault("verbosity", "1");
    byDefault("encoding", isSet("classic") ? "classic" : "compact");
    const bool classic = option("encoding") == "classic";
    if (classic && (option("relax") == "on" || isSet("descent") || isSet("search")))
        refuse("--relax=on, --descent and --search need --encoding=compact");
    if (classic && (isSet("exact") || isSet("smallest") || option("form") == "totalizer" ||
                    option("objective_form") == "totalizer"))
        refuse("--exact, --smallest, -ct and -gt need --encoding=compact");
    if ((isSet("hint") || isSet("gap")) &&
        (classic || isSet("cnf") || isSet("bases_only") || option("command") == "all"))
        refuse("--hint and --gap do not go with -A, -cnf or the classic encoding");
    byDefault("cost", classic ? "num_comp" : "clauses");
    opt_branch_pbvars = isSet("problem_variables_only");
    byDefault("engine", isSet("classic") || opt_branch_pbvars ? "minisat" : "cadical");
    if (opt_branch_pbvars && option("engine") == "cadical")
        refuse("-p needs --sat=minisat or --sat=satelite");
    if (isSet("proof_format") && !isSet("proof")) refuse("--proof-format needs --proof=FILE");
    if (isSet("proof")) {
        byDefault("proof_format", "3.0");
        if (classic || option("engine") != "cadical")
            refuse("--proof needs --encoding=compact and --sat=cadical");
        if (isSet("goal") || isSet("bases_only") || option("command") == "all")
            refuse("--proof does not go with -goal, -A or --bases-only");
    }
    // Whatever the engine, an export eliminates no variable. Stock's holds what MiniSat keeps.
    if (isSet("cnf")) values["engine"] = classic ? "minisat" : "none";
    if (const char* width = getenv("OPTBASE_SIMD")) values["simd"] = width;
    const char* firstOnly = getenv("PBSATISFIABILITYONLY");
    if (firstOnly && atoi(firstOnly) == 1) values["command"] = "first";
}

// What depends on the file too is checked in plugin/questions.py.
void checkQuestions() {
    for (const char* name :
         {"explain", "violated", "solutions", "count", "project", "each_model", "json"})
        if (isSet(name)) values["asks"] = name;
    if (isSet("asks") && (isSet("cnf") || isSet("bases_only")))
        refuse("-cnf and --bases-only solve nothing, and so answer no question (see --help)");
    if (isSet("json") && isSet("comments_only")) refuse("--json does not go with -s");
    if (isSet("solutions") && isSet("count")) refuse("give --solutions or --count, not both");
}

ConvertT toConvert(const std::string& form) {
    return form == "sorters"  ? ct_Sorters
           : form == "bdd"    ? ct_BDDs
           : form == "adders" ? ct_Adders
                              : ct_Mixed;
}

void setUpstreamOptions() {
    opt_solver = option("engine") == "minisat"    ? st_MiniSat
                 : option("engine") == "satelite" ? st_SatELite
                                                  : st_Buffer;
    opt_convert = toConvert(option("form"));
    opt_convert_goal = toConvert(option("objective_form"));
    opt_convert_weak = !isSet("weak_off");
    if (isSet("bdd_threshold")) opt_bdd_thres = atof(option("bdd_threshold").c_str());
    if (isSet("sorter_threshold")) opt_sort_thres = atof(option("sorter_threshold").c_str());
    if (isSet("objective_bias")) opt_goal_bias = atof(option("objective_bias").c_str());
    if (isSet("cnf")) opt_cnf = values["cnf"].data();
    opt_verbosity = stoi(option("verbosity"));
    opt_satlive = !isSet("comments_only");
    opt_ansi = !isSet("plain_text") && isatty(STDOUT_FILENO);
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
    values["input"] = opt_input;
    if (opt_result) values["result"] = opt_result;
    fillInDefaults();
    checkQuestions();
    setUpstreamOptions();
}

const std::string& option(const std::string& name) { return values[name]; }

}  // namespace optbase
