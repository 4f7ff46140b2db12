// The last line of --memory-limit. Python keeps below the limit wherever it can, by retiring a
// search; this ends a run that passes it all the same, in one allocation or in MiniSat+'s code.
#ifndef OPTBASE_MEMORY_LIMIT_H
#define OPTBASE_MEMORY_LIMIT_H

namespace optbase {

// Does nothing for 0, or on a system other than Linux.
void enforceMemoryLimit(double megabytes);

}  // namespace optbase

#endif
