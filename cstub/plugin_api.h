/* The whole boundary between the solver and its Python plugin. cffi reads this file too.
 *
 * Literals are DIMACS literals, and 0 ends a clause. Integers of any size travel as decimal text,
 * separated by spaces. A row is one line: "LOWER UPPER", with "-" for a bound that it lacks, then
 * "COEFFICIENT LITERAL" for each term. */
#ifndef OPTBASE_PLUGIN_API_H
#define OPTBASE_PLUGIN_API_H

#include <stddef.h>

enum optbase_form { OPTBASE_SORTERS, OPTBASE_ADDERS, OPTBASE_BDD, OPTBASE_MIXED };
enum optbase_phase { OPTBASE_OTHER, OPTBASE_BASE, OPTBASE_ENCODE, OPTBASE_SOLVE };
enum optbase_failure { OPTBASE_ERROR, OPTBASE_TOO_LARGE, OPTBASE_OUT_OF_MEMORY };

typedef struct {
    const char *algorithm; /* NULL where the solver has the base: see fixed_base */
    const char *cost, *descent;
    long long max_radix, budget; /* -1: not given */
    int primes_only, relax, first_solution, can_pause, polarity, verbosity;
    enum optbase_form constraint_form, objective_form;
    double bdd_threshold, sorter_threshold, objective_bias;
} optbase_settings;

typedef struct {
    int variables;
    const int *clauses; /* the engine has these already */
    size_t clauses_length;
    const char *rows;      /* the constraints that are still to be encoded */
    const char *objective; /* a row to minimise, whose upper bound is -goal */
} optbase_problem;

typedef struct {
    optbase_settings settings;
    void (*enter_phase)(enum optbase_phase phase);
    void (*count_base)(int cached, int proved);
    const char *(*fixed_base)(const char *coefficients);
    int (*add_clauses)(const int *literals, size_t length, int variables);
    int (*add_row)(const char *row, enum optbase_form form); /* MiniSat+'s BDD or adders */
    void (*set_phases)(const int *literals, size_t length, int forced);
    /* 1 satisfiable, -1 unsatisfiable, 0 out of work. `work`: the limit, then what was spent. */
    int (*solve)(const int *assumptions, size_t length, long long *work, char *model);
    int (*failed)(int assumption);
    void (*found_solution)(const char *model); /* a byte for each variable */
    void (*found_bound)(const char *lower_bound);
    void (*comment)(const char *text);
    void (*fail)(enum optbase_failure failure, const char *cause); /* does not return */
} optbase_host;

/* What Python implements. Each returns 0 if it failed. */
const char *optbase_search_base(const optbase_host *host, const char *coefficients);
int optbase_encode(const optbase_host *host, const optbase_problem *problem);
int optbase_solve(const optbase_host *host, const optbase_problem *problem);

#endif
