/* The whole boundary between the solver and its Python plugin. cffi reads this file too.
 *
 * Literals are DIMACS literals, and 0 ends a clause. Integers of any size travel as decimal text,
 * separated by spaces. python/optbase/plugin/host.py is the other side. */
#ifndef OPTBASE_PLUGIN_API_H
#define OPTBASE_PLUGIN_API_H

#include <stddef.h>
#include <stdint.h>

enum optbase_timer { OPTBASE_OTHER, OPTBASE_BASE, OPTBASE_ENCODE, OPTBASE_SOLVE };
enum optbase_failure { OPTBASE_ERROR, OPTBASE_TOO_LARGE, OPTBASE_MALFORMED /* -try */ };
enum optbase_outcome { OPTBASE_UNPROVED, OPTBASE_OPTIMAL, OPTBASE_REFUTED, OPTBASE_NO_ANSWER };

/* What a run has to put into a file. An answer is a solution, a refutation or a whole export. */
enum optbase_yield { OPTBASE_NOTHING, OPTBASE_ANSWER, OPTBASE_SOLUTION };

/* Where an output goes: to the open descriptor `stream`, unless that is -1. Else to `path`, by way
 * of `draft` unless that is "". A draft gets the permissions `mode`, unless that is -1. */
typedef struct {
    int stream, mode;
    const char *path, *draft;
    enum optbase_yield needs; /* with less, the run leaves `path` as it is */
} optbase_destination;

/* The arrays of a store. INT64_MIN is no bound, and INT64_MAX stands for the next number of
 * `wide`: a row takes them in the order lower, upper, coefficients. */
typedef struct {
    size_t count;
    const int64_t *starts, *coefficients, *lower, *upper;
    const int *literals;
    const char *wide;
} optbase_rows;

typedef struct {
    /* The command line, the output, and the ways to end. */
    const char *(*option)(const char *name); /* "" if it is not set */
    void (*switch_timer)(enum optbase_timer timer);
    long long *(*statistic)(const char *name);
    void (*count_clauses)(const int *literals, size_t length);
    void (*comment)(const char *text);
    void (*progress)(const char *text); /* on standard error, until the next output */
    void (*warn)(const char *message);
    void (*found_solution)(const char *objective, const char *values, const char *details);
    void (*keep_findings)(enum optbase_outcome so_far, const char *listed, const char *findings);
    void (*keep_account)(const char *text); /* of the bases and the searches: it ends the output */
    void (*allow_output)(const char *option, const optbase_destination *destination);
    void (*write_proof)(const char *text, size_t size, const char *ending, size_t ending_size);
    void (*finish)(enum optbase_outcome outcome);
    void (*fail)(enum optbase_failure failure, const char *message);

    /* The engine: MiniSat, SatELite, or a buffer that only keeps its clauses. */
    int (*declare)(int variables); /* to branch on; returns the count of all variables */
    void (*add_clauses)(const int *literals, size_t length, int variables);
    void (*set_phases)(const int *literals, size_t length);
    int (*solve)(const int *assumptions, size_t length, long long counters[4]);
    void (*model)(char *values, int variables);
    const int *(*take_clauses)(size_t *length); /* valid until the next call */
    void (*write_cnf)(const char *comments, int variables);

    /* The classic path: MiniSat+'s own normaliser and encoders, which fill the engine. */
    const char *(*stock_base)(const char *coefficients);
    void (*normalise)(const optbase_rows *constraints, const optbase_rows *objective);
    void (*print_bases)(void);
    void (*encode)(void);
    void (*bound_objective)(const char *upper);
} optbase_host;

/* What Python implements. Each returns 0 if it failed, and `optbase_run` does not return at all
 * otherwise. A string lives until the next call. */
int optbase_run(const optbase_host *host);
const char *optbase_search_base(const char *coefficients); /* radices */
int optbase_sum_built(const char *form, const char *coefficients, const char *radices);
const char *optbase_searches(void);                        /* a line "NAME SUMMARY" for each */

#endif
