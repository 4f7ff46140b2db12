// A file that appears whole or not at all. Any failure ends the run with its cause.
#ifndef OPTBASE_ATOMIC_FILE_H
#define OPTBASE_ATOMIC_FILE_H

#include <string>
#include <string_view>

namespace optbase {

class AtomicFile {
public:
    explicit AtomicFile(const char* path);

    void write(std::string_view text) {
        buffer += text;
        if (buffer.size() >= 1 << 16) flush();
    }

    void commit();

private:
    void flush();
    void require(bool succeeded) const;

    std::string path, buffer;
    std::string partial;  // empty for a pipe or a device, which is written in place
    int descriptor;
};

}  // namespace optbase

#endif
