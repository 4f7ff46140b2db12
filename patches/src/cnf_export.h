// -cnf=FILE
#ifndef OPTBASE_CNF_EXPORT_H
#define OPTBASE_CNF_EXPORT_H

namespace optbase {

// Writes the comments, then the engine's clauses as DIMACS. The file appears whole or not at all.
void writeCnf(const char* comments, int variables);

}  // namespace optbase

#endif
