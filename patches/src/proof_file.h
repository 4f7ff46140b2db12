// The file of --proof. Python writes the proof; this end only keeps it complete.
#ifndef OPTBASE_PROOF_FILE_H
#define OPTBASE_PROOF_FILE_H

#include <cstddef>
#include <string>

namespace optbase {

void openProof(const char* path, const std::string& format);

// Appends text, and keeps the ending that completes the proof after it. A failure is reported
// once, and the run goes on.
void writeProof(const char* text, size_t size, const char* ending, size_t endingSize);

// False if the proof could not be written whole. Safe in a signal handler.
bool closeProof();

}  // namespace optbase

#endif
