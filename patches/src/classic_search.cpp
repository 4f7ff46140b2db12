#include "classic_search.h"

#include "answer.h"
#include "statistics.h"

namespace optbase {
namespace {

bool solve(Frontend& frontend) {
    enterPhase(OPTBASE_SOLVE);
    return frontend.okay() && frontend.engine().solve();
}

std::vector<bool> takeSolution(Frontend& frontend) {
    std::vector<bool> model =
        frontend.problemModel([&](Var x) { return frontend.engine().model()[x] == l_True; });
    offerSolution(frontend.problem, model);
    return model;
}

Int goalValue(const Linear& goal, const vec<lbool>& model) {
    Int sum = 0;
    for (int i = 0; i < goal.size; i++)
        if ((model[var(goal[i])] == l_True) != sign(goal[i])) sum += goal(i);
    return sum;
}

}  // namespace

void encodeClassically(Frontend& frontend) {
    enterPhase(OPTBASE_ENCODE);
    frontend.encodeConstraints();
    const Linear& goal = *frontend.goal;
    for (int i = 0; i < goal.size; i++) {
        frontend.engine().freeze(var(goal[i]));
        const bool costly = (goal(i) * opt_polarity_sug > 0) != sign(goal[i]);
        if (opt_polarity_sug != 0) frontend.engine().suggestPolarity(var(goal[i]), lbool(!costly));
    }
    opt_convert = opt_convert_goal;
    opt_sort_thres *= opt_goal_bias;
    if (goal.hi != Int_MAX) frontend.boundObjective(goal.hi);
}

void descendClassically(Frontend& frontend) {
    frontend.engine().setVerbosity(opt_verbosity);
    while (solve(frontend)) {
        takeSolution(frontend);
        if (opt_command == cmd_FirstSolution || frontend.goal->size == 0) return;
        enterPhase(OPTBASE_ENCODE);
        frontend.boundObjective(goalValue(*frontend.goal, frontend.engine().model()) - 1);
    }
}

void listSolutions(Frontend& frontend) {
    for (Var x = 0; x < frontend.problemVariables; x++) frontend.engine().freeze(x);
    for (long long count = 1; solve(frontend); count++) {
        const std::vector<bool> model = takeSolution(frontend);
        reportf("MODEL# %lld:%s\n", count, modelText(frontend.problem, model).c_str());
        vec<Lit> other;
        for (Var x = 0; x < frontend.problemVariables; x++) other.push(Lit(x, model[x]));
        frontend.engine().addClause(other);
    }
}

}  // namespace optbase
