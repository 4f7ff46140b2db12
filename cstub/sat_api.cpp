// Every argument is checked here, because CaDiCaL answers a breach of its contract with abort().

extern "C" {
#include "sat_api.h"
}

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <exception>
#include <memory>
#include <mutex>
#include <queue>
#include <vector>

#include "internal.hpp"
#include "testing.hpp"

namespace {

using Clock = std::chrono::steady_clock;
using CaDiCaL::Testing;  // CaDiCaL's own way to its counters and phases

constexpr int MOST_VARIABLES = (1 << 30) - 2;  // CaDiCaL computes 2 * variables + 2 in an int
constexpr auto POLL_INTERVAL = std::chrono::milliseconds(20);
constexpr int LITERALS_BETWEEN_POLLS = 1 << 12;

// How much of each kind of inprocessing takes about as long as one propagation.
constexpr int TICKS = 8, RESOLUTIONS = 2, SUBSUMPTION_CHECKS = 4;

struct Invalid {
    Invalid() = default;
    [[gnu::format(printf, 2, 3)]] explicit Invalid(const char* format, ...) {
        va_list values;
        va_start(values, format);
        vsnprintf(text, sizeof text, format, values);
        va_end(values);
    }

    char text[160] = "";
};

class Poller {
public:
    Poller(optbase_sat_poll poll, void* data) : poll(poll), data(data) {}

    bool interrupts() {
        if (poll && !interrupted && Clock::now() >= due) {
            interrupted = !poll(data);
            due = Clock::now() + POLL_INTERVAL;
        }
        return interrupted;
    }

    bool interrupted = false;

private:
    const optbase_sat_poll poll;
    void* const data;
    Clock::time_point due = Clock::now() + POLL_INTERVAL;
};

// CaDiCaL's counters, with all of its work expressed in propagations.
class Meter {
public:
    void read(const CaDiCaL::Stats& stats) {
        // Besides the steps that it counts, a round of inprocessing visits every clause.
        const int64_t now = stats.inprobingphases + stats.congruence.rounds + stats.elimrounds +
                            stats.elimfastrounds + stats.subsumerounds;
        visits += (now - rounds) * stats.current.total;
        rounds = now;

        const auto& p = stats.propagations;
        const auto& t = stats.ticks;
        counters.propagations = p.search + p.probe + p.vivify + p.backbone + p.transred + p.cover +
                                p.instantiate + (t.sweep + t.ternary + t.walk) / TICKS +
                                stats.elimres / RESOLUTIONS + stats.subchecks / SUBSUMPTION_CHECKS +
                                visits;
        counters.ticks = t.search[0] + t.search[1] + t.probe + t.vivify + t.backbone + t.sweep +
                         t.ternary + t.walk;
        counters.conflicts = stats.conflicts;
        counters.decisions = stats.decisions;
        counters.restarts = stats.restarts;
    }

    optbase_sat_counters counters{};

private:
    int64_t rounds = 0, visits = 0;
};

// Ends a call at its limit, but not before it has learned a clause: the next call starts from the
// root, and would only repeat this one. A round of inprocessing that is cut short is not taken up
// again, so it may overdraw by as much as the solver will have spent in all at the limit.
class Limit : public CaDiCaL::Terminator {
public:
    Limit(CaDiCaL::Solver& solver, Meter& meter, long long propagations, Poller& poller)
        : solver(solver), stats(Testing(solver).internal()->stats), meter(meter), poller(poller) {
        meter.read(stats);
        if (propagations >= 0 && propagations < INT64_MAX / 2)
            limit = meter.counters.propagations + propagations;
        solver.connect_terminator(this);
    }

    ~Limit() override { Testing(solver).external()->terminator = nullptr; }

    bool terminate() override {
        const optbase_sat_counters before = meter.counters;
        meter.read(stats);
        const optbase_sat_counters& now = meter.counters;
        const bool searching = now.decisions > before.decisions || now.conflicts > before.conflicts;
        learned |= now.conflicts > before.conflicts;
        return poller.interrupts() || (learned && now.propagations / (searching ? 1 : 2) >= limit);
    }

private:
    CaDiCaL::Solver& solver;
    const CaDiCaL::Stats& stats;
    Meter& meter;
    Poller& poller;
    int64_t limit = INT64_MAX;
    bool learned = false;
};

struct LaterVariable {
    bool operator()(int a, int b) const { return abs(a) > abs(b); }
};

struct Units : CaDiCaL::FixedAssignmentListener {
    void notify_fixed_assignment(int literal) override { fresh.push(literal); }

    std::priority_queue<int, std::vector<int>, LaterVariable> fresh;
};

struct Binaries : CaDiCaL::Learner {
    bool learning(int size) override { return size == 2 && fresh.size() < MOST_WAITING; }
    void learn(int literal) override {
        if (literal) fresh.push_back(literal);
    }

    static constexpr size_t MOST_WAITING = 1 << 16;
    std::vector<int> fresh;
};

struct Trace : CaDiCaL::Tracer {
    using Literals = const std::vector<int>&;
    using Ids = const std::vector<int64_t>&;

    void add_original_clause(int64_t id, bool, Literals, bool restored) override {
        if (!restored) words.insert(words.end(), {OPTBASE_SAT_ORIGINAL, id});
    }
    void add_derived_clause(int64_t id, bool, int, Literals clause, Ids chain) override {
        add(OPTBASE_SAT_DERIVED, id, clause, chain);
    }
    void add_assumption_clause(int64_t id, Literals clause, Ids chain) override {
        add(OPTBASE_SAT_CORE, id, clause, chain);
    }
    void delete_clause(int64_t id, bool, Literals) override {
        words.insert(words.end(), {OPTBASE_SAT_DELETED, id});
    }
    void weaken_minus(int64_t id, Literals) override {
        words.insert(words.end(), {OPTBASE_SAT_WEAKENED, id});
    }

    void add(long long event, int64_t id, Literals clause, Ids chain) {
        const long long size = clause.size(), antecedents = chain.size();
        words.insert(words.end(), {event, id, size, antecedents});
        words.insert(words.end(), clause.begin(), clause.end());
        words.insert(words.end(), chain.begin(), chain.end());
    }

    std::vector<long long> words, taken;
};

struct State {
    State() {
        solver.set("factor", 0);           // it would number variables of its own
        solver.set("checkfrozen", 0);      // it would abort when a variable is mentioned again
        solver.set("lucky", 0);            // its trial assignments ignore the phases
        solver.set("preprocesslight", 0);  // it eliminates variables before their phases count
        solver.connect_fixed_listener(&units);
        solver.connect_learner(&binaries);
    }

    // CaDiCaL would delete a tracer that is still connected.
    ~State() { Testing(solver).internal()->disconnect_proof_tracer(&trace); }

    void requireDeclared(const int* literals, size_t length) {
        const int variables = solver.vars();
        for (size_t i = 0; i < length; i++)
            if (!literals[i] || literals[i] > variables || literals[i] < -variables)
                throw Invalid("%d is not a literal of the %d variables", literals[i], variables);
    }

    // Not by Solver::phase, which would bring back the clauses of an eliminated variable.
    void setPhase(int literal, bool forced) {
        const int own = Testing(solver).external()->e2i[abs(literal)];
        if (!own) return;
        CaDiCaL::Phases& phases = Testing(solver).internal()->phases;
        const signed char phase = (literal > 0) == (own > 0) ? 1 : -1;
        phases.forced[abs(own)] = forced ? phase : 0;
        if (!forced) phases.saved[abs(own)] = phases.target[abs(own)] = phase;
    }

    Units units;
    Binaries binaries;
    Trace trace;
    CaDiCaL::Solver solver;
    int answer = OPTBASE_SAT_UNKNOWN;
    std::vector<char> model;
    std::vector<int> core;
};

std::mutex option_table;  // CaDiCaL writes it anew for each solver

}  // namespace

struct optbase_sat {
    // Runs `action` on the state, and turns whatever goes wrong into a failure.
    template <class Action>
    int guarded(Action action) {
        if (busy.exchange(true)) return OPTBASE_SAT_BUSY;
        int result = OPTBASE_SAT_OUT_OF_MEMORY;
        try {
            if (state) result = action(*state);
        } catch (const Invalid& invalid) {
            complaint = invalid;
            result = OPTBASE_SAT_INVALID;
        } catch (const std::exception&) {  // bad_alloc or length_error: nothing else is thrown
            state.reset();
        }
        busy = false;
        return result;
    }

    std::unique_ptr<State> state = std::make_unique<State>();
    Meter meter;
    Invalid complaint;
    std::atomic<bool> busy{false};
};

optbase_sat* optbase_sat_new() {
    const std::lock_guard lock(option_table);
    // A thread's first exception takes memory, and the loader ends the process if there is none.
    [[maybe_unused]] const volatile int thrown = std::uncaught_exceptions();
    try {
        return new optbase_sat;
    } catch (const std::bad_alloc&) {
        return nullptr;
    }
}

void optbase_sat_delete(optbase_sat* sat) { delete sat; }

const char* optbase_sat_complaint(const optbase_sat* sat) { return sat->complaint.text; }

optbase_sat_counters optbase_sat_count(const optbase_sat* sat) { return sat->meter.counters; }

int optbase_sat_set_option(optbase_sat* sat, const char* name, long long value) {
    return sat->guarded([&](State& state) {
        const std::lock_guard lock(option_table);
        const CaDiCaL::Option* option = CaDiCaL::Options::has(name);
        if (!option) throw Invalid("CaDiCaL has no option \"%.80s\"", name);
        if (value < option->lo || value > option->hi)
            throw Invalid("%s takes %d to %d, not %lld", name, option->lo, option->hi, value);
        if (value && (!strcmp(name, "factor") || !strcmp(name, "checkfrozen")))
            throw Invalid("option %s must stay 0, so that any variable can be used later", name);
        if (state.solver.state() != CaDiCaL::CONFIGURING)
            throw Invalid("option %s comes too late", name);
        state.solver.set(name, value);
        return 0;
    });
}

int optbase_sat_add_clauses(optbase_sat* sat, const int* literals, size_t length, int variables,
                            optbase_sat_poll poll, void* data) {
    return sat->guarded([&](State& state) -> int {
        if (variables < 0 || variables > MOST_VARIABLES)
            throw Invalid("expected 0 to %d variables, found %d", MOST_VARIABLES, variables);
        if (length && literals[length - 1]) throw Invalid("the last clause lacks its 0");
        const int declared = state.solver.vars(), most = std::max(declared, variables);
        for (size_t i = 0; i < length; i++)
            if (literals[i] > most || literals[i] < -most)
                throw Invalid("%d is not a literal of the %d variables", literals[i], most);

        if (most > declared) state.solver.resize(most);
        Poller poller(poll, data);
        for (size_t i = 0, polled = 0; i < length; i++) {
            state.solver.add(literals[i]);
            if (literals[i] || i - polled < LITERALS_BETWEEN_POLLS) continue;
            if (poller.interrupts()) return OPTBASE_SAT_INTERRUPTED;
            polled = i;
        }
        return 0;
    });
}

int optbase_sat_set_phases(optbase_sat* sat, const int* literals, size_t length, int forced) {
    return sat->guarded([&](State& state) {
        state.requireDeclared(literals, length);
        for (size_t i = 0; i < length; i++) state.setPhase(literals[i], forced);
        return 0;
    });
}

int optbase_sat_follow(optbase_sat* sat, const char* model, size_t variables, int forced) {
    return sat->guarded([&](State& state) {
        if (variables > size_t(state.solver.vars()))
            throw Invalid("%zu values for %d variables", variables, state.solver.vars());
        for (int x = 1; x <= int(variables); x++) state.setPhase(model[x - 1] ? x : -x, forced);
        return 0;
    });
}

int optbase_sat_solve(optbase_sat* sat, const int* assumptions, size_t length,
                      long long propagations, optbase_sat_poll poll, void* data) {
    return sat->guarded([&](State& state) -> int {
        CaDiCaL::Solver& solver = state.solver;
        CaDiCaL::Internal& internal = *Testing(solver).internal();
        state.requireDeclared(assumptions, length);
        for (size_t i = 0; i < length; i++) solver.assume(assumptions[i]);

        Poller poller(poll, data);
        Limit limit(solver, sat->meter, propagations, poller);
        internal.keep_schedules = state.answer == OPTBASE_SAT_UNKNOWN;
        state.answer = solver.solve();
        sat->meter.read(internal.stats);

        // CaDiCaL forgets its answer at the next change, and the caller may ask later.
        if (state.answer == OPTBASE_SAT_SATISFIABLE) {
            state.model.resize(solver.vars());
            for (size_t i = 0; i < state.model.size(); i++) state.model[i] = solver.val(i + 1) > 0;
        } else if (state.answer == OPTBASE_SAT_UNSATISFIABLE) {
            state.core.clear();
            for (size_t i = 0; i < length; i++)
                if (solver.failed(assumptions[i])) state.core.push_back(assumptions[i]);
        }
        return poller.interrupted ? OPTBASE_SAT_INTERRUPTED : state.answer;
    });
}

int optbase_sat_model(optbase_sat* sat, char* model, size_t variables) {
    return sat->guarded([&](State& state) {
        if (state.answer != OPTBASE_SAT_SATISFIABLE)
            throw Invalid("the last search found no model");
        if (variables > state.model.size())
            throw Invalid("the model has %zu variables, not %zu", state.model.size(), variables);
        std::copy_n(state.model.begin(), variables, model);
        return 0;
    });
}

int optbase_sat_core(optbase_sat* sat, int* literals, size_t room) {
    return sat->guarded([&](State& state) {
        if (state.answer != OPTBASE_SAT_UNSATISFIABLE)
            throw Invalid("the last search found no refutation");
        const size_t length = std::min(room, state.core.size());
        std::copy_n(state.core.begin(), length, literals);
        return int(length);
    });
}

int optbase_sat_take_units(optbase_sat* sat, int variables, int* literals, size_t room) {
    return sat->guarded([&](State& state) {
        auto& fresh = state.units.fresh;
        size_t length = 0;
        for (; length < room && !fresh.empty() && abs(fresh.top()) <= variables; fresh.pop())
            literals[length++] = fresh.top();
        return int(length);
    });
}

int optbase_sat_start_trace(optbase_sat* sat) {
    return sat->guarded([&](State& state) {
        if (state.solver.state() != CaDiCaL::CONFIGURING) throw Invalid("the trace comes too late");
        state.solver.connect_proof_tracer(&state.trace, true);
        return 0;
    });
}

size_t optbase_sat_take_trace(optbase_sat* sat, const long long** words) {
    if (!sat->state) return 0;
    Trace& trace = sat->state->trace;
    trace.taken = std::move(trace.words);
    trace.words.clear();
    *words = trace.taken.data();
    return trace.taken.size();
}

int optbase_sat_take_binaries(optbase_sat* sat, int variables, int* literals, size_t room) {
    return sat->guarded([&](State& state) {
        auto& fresh = state.binaries.fresh;
        size_t length = 0;
        for (; length + 2 <= room && !fresh.empty(); fresh.resize(fresh.size() - 2)) {
            const int first = fresh.end()[-2], second = fresh.back();
            if (abs(first) > variables || abs(second) > variables) continue;
            literals[length++] = first;
            literals[length++] = second;
        }
        return int(length);
    });
}
