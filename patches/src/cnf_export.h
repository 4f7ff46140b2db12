// -cnf=FILE
#ifndef OPTBASE_CNF_EXPORT_H
#define OPTBASE_CNF_EXPORT_H

#include "frontend.h"

namespace optbase {

// Writes a CNF that, restricted to the variables that it names, has exactly the problem's models.
// The file appears whole or not at all. The engine must be MiniSat.
void exportCnf(Frontend& frontend, const char* path);

}  // namespace optbase

#endif
