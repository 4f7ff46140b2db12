// The calls that the patches add to MiniSat+. Its files include this one, so it is C++98.
#ifndef OPTBASE_HOOKS_H
#define OPTBASE_HOOKS_H

template <class T>
class vec;
class Int;
class Linear;

namespace optbase {

// The base that --base asks for.
void chooseBase(vec<Int>& coefficients, vec<int>& base);

// MiniSat+'s own search, over primes up to 17.
void stockBase(vec<Int>& coefficients, vec<int>& base);

// Whether the sorters of this base can be built. If not, and no other encoding may stand in,
// the run ends here.
bool sortersFit(vec<Int>& coefficients, vec<int>& base, bool optional);

// A constraint has taken this form. Only sorters have a base.
void sumBuilt(const char* form, const Linear& sum, const vec<int>* base = 0);

void countVariable();
void countClause(int literals);

__attribute__((noreturn)) void outOfMemory();
__attribute__((noreturn)) void formulaTooLarge();

}  // namespace optbase

#endif
