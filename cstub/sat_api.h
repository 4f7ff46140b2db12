/* CaDiCaL behind a C interface that neither throws nor aborts. cffi reads this file too, and
 * optbase/sat/cadical.py says what each function means.
 *
 * Literals are DIMACS literals. A negative result is one of the failures below. */
#ifndef OPTBASE_SAT_API_H
#define OPTBASE_SAT_API_H

#include <stddef.h>

enum optbase_sat_failure {
    OPTBASE_SAT_INVALID = -1,       /* nothing was done: optbase_sat_complaint says why */
    OPTBASE_SAT_BUSY = -2,          /* another call on this solver has not returned */
    OPTBASE_SAT_INTERRUPTED = -3,   /* by the poll */
    OPTBASE_SAT_OUT_OF_MEMORY = -4, /* the solver is lost, and later calls fail in the same way */
};
enum optbase_sat_answer {
    OPTBASE_SAT_UNKNOWN = 0,
    OPTBASE_SAT_SATISFIABLE = 10,
    OPTBASE_SAT_UNSATISFIABLE = 20,
};

/* A trace is a sequence of events. Each starts with one of these words and the id of a clause. */
enum optbase_sat_event {
    OPTBASE_SAT_ORIGINAL,
    OPTBASE_SAT_DERIVED, /* then the numbers of literals and of antecedents, and those */
    OPTBASE_SAT_CORE,    /* the same, for the negation of failed assumptions */
    OPTBASE_SAT_DELETED,
    OPTBASE_SAT_WEAKENED, /* it is about to be deleted, but may come back without an event */
};

typedef struct optbase_sat optbase_sat;

typedef struct {
    long long propagations, conflicts, decisions, restarts, ticks;
} optbase_sat_counters;

/* Called about every 20 ms during a long call, unless NULL. Returns 0 to interrupt that call. */
typedef int (*optbase_sat_poll)(void *data);

optbase_sat *optbase_sat_new(void); /* NULL without memory */
void optbase_sat_delete(optbase_sat *sat);
const char *optbase_sat_complaint(const optbase_sat *sat);
optbase_sat_counters optbase_sat_count(const optbase_sat *sat);

int optbase_sat_set_option(optbase_sat *sat, const char *name, long long value);
int optbase_sat_add_clauses(optbase_sat *sat, const int *literals, size_t length, int variables,
                            optbase_sat_poll poll, void *data);
int optbase_sat_set_phases(optbase_sat *sat, const int *literals, size_t length, int forced);
int optbase_sat_follow(optbase_sat *sat, const char *model, size_t variables, int forced);

/* Returns an answer. A negative number of propagations sets no limit. */
int optbase_sat_solve(optbase_sat *sat, const int *assumptions, size_t length,
                      long long propagations, optbase_sat_poll poll, void *data);
int optbase_sat_model(optbase_sat *sat, char *model, size_t variables);

/* These write at most `room` literals, and return how many they wrote. */
int optbase_sat_core(optbase_sat *sat, int *literals, size_t room);
int optbase_sat_take_units(optbase_sat *sat, int variables, int *literals, size_t room);
int optbase_sat_take_binaries(optbase_sat *sat, int variables, int *literals, size_t room);

/* Tracing can start only before the first clause. The events that are taken stay valid until the
 * next call on this solver; they may also be taken in a poll. */
int optbase_sat_start_trace(optbase_sat *sat);
size_t optbase_sat_take_trace(optbase_sat *sat, const long long **words);

#endif
